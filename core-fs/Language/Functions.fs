namespace Sidelobe.Core.Language

open System
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Algebra

/// The functions of the language. None can reach anything but its arguments.
[<RequireQualifiedAccess>]
module internal Functions =
    let private define (usage: string) (least: int) (most: int) (apply: Meter -> Place -> Datum[] -> Datum) : Function =
        { Name = usage.Substring(0, usage.IndexOf '(')
          Usage = usage
          Least = least
          Most = most
          Apply = apply }

    let private ofOne (usage: string) (apply: Place -> Datum -> Datum) : Function =
        define usage 1 1 (fun meter at xs ->
            meter.Charge(at, Datum.bits xs[0] * Datum.bits xs[0] / 4096L)
            apply at xs[0])

    /// A function of several numbers, or of the entries of one vector.
    let private ofMany (name: string) (empty: int option) (combine: Place -> Datum -> Datum -> Datum) : Function =
        define $"{name}(a, b, ...) or {name}(vector)" 1 Int32.MaxValue (fun meter at xs ->
            let items = if xs.Length = 1 then Datum.items at xs[0] else xs

            let step (total: Datum) (x: Datum) =
                meter.Charge(at, 1L + (Datum.bits total + 64L) * Datum.bits x / 4096L)

                if Datum.bits total > int64 Budget.Bits then
                    Datum.tooLarge at
                else
                    combine at total x

            match empty with
            | Some start -> Array.fold step (Datum.ofInt start) items
            | None when items.Length = 0 -> Place.fail at $"{name} needs at least one number, got an empty vector"
            | None -> Array.fold step items[0] items)

    let private ofManyWhole (name: string) (empty: int) (combine: bigint -> bigint -> bigint) : Function =
        let whole at =
            Datum.whole at $"each argument of {name}"

        ofMany name (Some empty) (fun at a b -> Whole(combine (whole at a) (whole at b)))

    /// A function of whole numbers, whose refusals are given the place of the call.
    let private ofWhole (usage: string) (cost: bigint[] -> int64) (apply: bigint[] -> bigint) : Function =
        let count = usage.Split(',').Length
        let what = $"each argument of {usage}"

        define usage count count (fun meter at xs ->
            let numbers = xs |> Array.map (Datum.whole at what)
            meter.Charge(at, cost numbers)

            try
                Whole(apply numbers)
            with :? BadInputException as error ->
                let given = String.Join(", ", Array.map Datum.show xs)
                Place.fail at $"{usage} is not defined for ({given}): {error.Message.TrimEnd '.'}")

    let private small (x: bigint) : int64 =
        if abs x > bigint Argument.Largest then
            badInput "this function takes numbers up to 2^62"
        else
            int64 x

    let private atLeast (least: int) (name: string) (x: bigint) : bigint =
        if x < bigint least then badInput $"{name} must be {least} or more" else x

    let private modulus (x: bigint) : int64 = small (atLeast 1 "the modulus" x)

    let private residue (x: bigint) (m: bigint) : int64 =
        int64 (Datum.floorRemainder x (bigint (modulus m)))

    let private inverse (a: bigint) (m: bigint) : bigint =
        match Integers.inverseMod (residue a m) (modulus m) with
        | Some x -> bigint x
        | None -> badInput "the number must be coprime to the modulus"

    let private powerModulo (a: bigint) (e: bigint) (m: bigint) : bigint =
        let factor = if e.Sign < 0 then inverse a m else bigint (residue a m)
        BigInteger.ModPow(factor, abs e, m)

    let private discreteLog (x: bigint) (g: bigint) (m: bigint) : bigint =
        match Integers.discreteLog (residue g m) (residue x m) (modulus m) with
        | Some e -> bigint e
        | None -> badInput "no power of g is x"

    /// The digits of x >= 0, the least significant first.
    let private digits (x: bigint) (radix: bigint) : bigint seq =
        let b = atLeast 2 "the base" radix

        atLeast 0 "x" x
        |> Seq.unfold (fun rest -> if rest.IsZero then None else Some(rest % b, rest / b))

    let private digit (x: bigint) (radix: bigint) (place: bigint) : bigint =
        let b, i = atLeast 2 "the base" radix, atLeast 0 "the place" place

        if i * bigint (b.GetBitLength() - 1L) > bigint ((atLeast 0 "x" x).GetBitLength()) then
            BigInteger.Zero
        else
            x / BigInteger.Pow(b, int i) % b

    let private binomial (n: bigint) (k: bigint) : bigint =
        let fewer = min k (atLeast 0 "n" n - k)

        if fewer.Sign < 0 then
            BigInteger.Zero
        elif fewer * bigint (n.GetBitLength()) > bigint Budget.Bits then
            badInput "the result is too large"
        else
            Seq.fold (fun c i -> c * (n - i + 1I) / i) BigInteger.One (seq { 1I .. fewer })

    let private size (xs: bigint[]) : int64 = xs |> Array.sumBy _.GetBitLength()
    let private linear (xs: bigint[]) : int64 = 1L + size xs
    let private quadratic (xs: bigint[]) : int64 = size xs + size xs * size xs / 256L

    /// The cost of a method that takes the given root of its last argument, as factoring and logarithms do.
    let private rootOfLast (degree: int) (xs: bigint[]) : int64 =
        100L + size xs + (1L <<< min 22 (int ((Array.last xs).GetBitLength()) / degree))

    let private extreme (sign: int) (at: Place) (a: Datum) (b: Datum) : Datum =
        if Datum.compare at b a = sign then b else a

    let private all: Function list =
        [ ofOne "sqrt(x)" Datum.sqrt
          ofOne "floor(x)" (fun at x -> Whole(Datum.floor at x))
          ofOne "ceil(x)" (fun at x -> Whole -(Datum.floor at (Datum.negate at x)))
          ofOne "abs(x)" (fun at x -> extreme 1 at x (Datum.negate at x))
          ofOne "len(vector)" (fun at x -> Datum.ofInt (Datum.items at x).Length)
          ofMany "min" None (extreme -1)
          ofMany "max" None (extreme 1)
          { ofMany "sum" (Some 0) Datum.add with
              Usage = "sum(i, first, last, expression) or sum(vector)"
              Most = 1 }
          { ofMany "product" (Some 1) Datum.multiply with
              Usage = "product(i, first, last, expression) or product(vector)"
              Most = 1 }
          ofManyWhole "gcd" 0 (fun a b -> BigInteger.GreatestCommonDivisor(a, b))
          ofManyWhole "lcm" 1 (fun a b -> if a.IsZero then a else abs (a / BigInteger.GreatestCommonDivisor(a, b) * b))
          ofManyWhole "xor" 0 (^^^)
          ofManyWhole "bitand" -1 (&&&)
          ofManyWhole "bitor" 0 (|||)
          ofWhole "binomial(n, k)" (fun xs -> quadratic xs + int64 (min (abs xs[1]) 8192I) * 16L) (fun xs ->
              binomial xs[0] xs[1])
          ofWhole "digit(x, base, place)" (fun xs -> quadratic xs / 64L) (fun xs -> digit xs[0] xs[1] xs[2])
          ofWhole "digitsum(x, base)" quadratic (fun xs -> Seq.sum (digits xs[0] xs[1]))
          ofWhole "ilog(x, base)" quadratic (fun xs -> bigint (Seq.length (digits (atLeast 1 "x" xs[0]) xs[1]) - 1))
          ofWhole "prime(n)" linear (fun xs -> if xs[0] > 1I && Integers.isPrime (small xs[0]) then 1I else 0I)
          ofWhole "phi(n)" (rootOfLast 4) (fun xs -> bigint (Integers.totient (modulus xs[0])))
          ofWhole "powmod(a, e, m)" linear (fun xs -> powerModulo xs[0] xs[1] xs[2])
          ofWhole "invmod(a, m)" linear (fun xs -> inverse xs[0] xs[1])
          ofWhole "order(a, m)" (rootOfLast 4) (fun xs ->
              bigint (Integers.orderMod (residue xs[0] xs[1]) (modulus xs[1])))
          ofWhole "primroot(m)" (rootOfLast 4) (fun xs -> bigint (Integers.primitiveRoot (modulus xs[0])))
          ofWhole "dlog(x, g, m)" (rootOfLast 2) (fun xs -> discreteLog xs[0] xs[1] xs[2])
          ofWhole "legendre(a, p)" linear (fun xs -> bigint (Integers.legendre (residue xs[0] xs[1]) (modulus xs[1])))
          ofWhole "jacobi(a, n)" linear (fun xs -> bigint (Integers.jacobi (residue xs[0] xs[1]) (modulus xs[1]))) ]

    let names: string list = all |> List.map _.Name

    /// The function with this name, in any case and with any underscores, or with a name that other systems use.
    let tryFind (name: string) : Function option =
        let own =
            match name.Replace("_", "").ToLowerInvariant() with
            | "isprime" -> "prime"
            | "ceiling" -> "ceil"
            | "length" -> "len"
            | "prod" -> "product"
            | "totient" -> "phi"
            | "modpow"
            | "powermod" -> "powmod"
            | "modinv"
            | "inverse"
            | "inv" -> "invmod"
            | "primitiveroot" -> "primroot"
            | "discretelog" -> "dlog"
            | other -> other

        all |> List.tryFind (fun known -> known.Name = own)
