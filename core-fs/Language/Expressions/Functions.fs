namespace Sidelobe.Core.Language

open System
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Algebra

/// The functions of the language. None can reach anything but its arguments.
[<RequireQualifiedAccess>]
module internal Functions =
    let private ofOne (usage: string) (apply: Place -> Datum -> Datum) : Function =
        Builtin.define usage 1 1 (fun meter at xs ->
            meter.Charge(at, Datum.bits xs[0] * Datum.bits xs[0] / 4096L)
            apply at xs[0])

    /// A function of several numbers, or of the entries of one vector.
    let private ofMany (name: string) (empty: int option) (combine: Place -> Datum -> Datum -> Datum) : Function =
        Builtin.define $"{name}(a, b, ...) or {name}(vector)" 1 Int32.MaxValue (fun meter at xs ->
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

    let private ofMetered (usage: string) (apply: Meter -> Place -> bigint[] -> bigint) : Function =
        let count = usage.Split(',').Length
        let what = $"each argument of {usage}"

        Builtin.define usage count count (fun meter at xs ->
            let numbers = xs |> Array.map (Datum.whole at what)
            Whole(Builtin.blamed usage at xs (fun () -> apply meter at numbers)))

    /// A function of whole numbers, with its cost in steps.
    let private ofWhole (usage: string) (cost: bigint[] -> int64) (apply: bigint[] -> bigint) : Function =
        ofMetered usage (fun meter at xs ->
            meter.Charge(at, cost xs)
            apply xs)

    let private atLeast (least: int) (name: string) (x: bigint) : bigint =
        if x < bigint least then badInput $"{name} must be {least} or more" else x

    let private modulus (x: bigint) : int64 =
        Builtin.small (atLeast 1 "the modulus" x)

    let private number (x: Datum) : bigint =
        match x with
        | Whole n -> n
        | _ -> badInput "this function takes whole numbers"

    let private residue (x: bigint) (m: bigint) : int64 =
        int64 (Datum.floorRemainder x (bigint (modulus m)))

    let private inverse (a: bigint) (m: bigint) : bigint =
        match Integers.inverseMod (residue a m) (modulus m) with
        | Some x -> bigint x
        | None -> badInput "the number must be coprime to the modulus"

    let private powerModulo (a: bigint) (e: bigint) (m: bigint) : bigint =
        let factor = if e.Sign < 0 then inverse a m else bigint (residue a m)
        BigInteger.ModPow(factor, abs e, m)

    /// Up to this modulus logarithms are looked up, since a sequence asks for all of them.
    [<Literal>]
    let private TabledLogs = 4194304L

    /// For each residue, one more than its logarithm to the base g, or 0 if it has none.
    let private logTables: int64 * int64 -> int[] =
        Memo.bounded 8 (fun (g, m) ->
            if Integers.gcd g m <> 1L then
                Argument.refuse "g" $"coprime to {m}" g

            PowerTable.logTable (fun a b -> a * b % m) g m)

    let private noLogarithm () : 'a = badInput "no power of g is x"

    let private discreteLog (meter: Meter) (at: Place) (xs: bigint[]) : bigint =
        let x, g, m = residue xs[0] xs[2], residue xs[1] xs[2], modulus xs[2]

        let found =
            if m <= TabledLogs then
                let table =
                    meter.Once(at, [| Whole xs[1]; Whole xs[2] |], 100L + m / 2L, fun () -> logTables (g, m))

                Some(int64 table[int x] - 1L) |> Option.filter (fun e -> e >= 0L)
            else
                meter.Charge(at, min (Integers.isqrt m) TabledLogs)
                Integers.discreteLog g x m

        found |> Option.map bigint |> Option.defaultWith noLogarithm

    let private logKernel (_: Place) (xs: Datum[]) : int64[] -> int64 =
        let g, m = residue (number xs[1]) (number xs[2]), modulus (number xs[2])

        let plain (x: int64) =
            Integers.discreteLog g x m |> Option.defaultWith noLogarithm

        if m <= TabledLogs then
            let table = logTables (g, m)

            fun x ->
                match table[int (Integers.modulo x[0] m)] with
                | 0 -> noLogarithm ()
                | found -> int64 found - 1L
        else
            let log = PowerTable.logarithms (fun a b -> Integers.mulMod a b m) g m plain
            fun x -> log (Integers.modulo x[0] m)

    let private fixedBaseKernel (_: Place) (xs: Datum[]) : int64[] -> int64 =
        let a, m = residue (number xs[0]) (number xs[2]), modulus (number xs[2])
        let power = PowerTable.powers (fun x y -> Integers.mulMod x y m) a
        fun e -> if e[0] > 0L then power e[0] else Integers.powMod a e[0] m

    /// A kernel for a function whose last argument is a modulus and whose others all vary.
    let private withModulus (prepare: int64 -> int64[] -> int64) (plain: Function) : Function =
        plain
        |> Builtin.withKernel [ 0 .. plain.Most - 2 ] (fun _ xs -> prepare (modulus (number (Array.last xs))))

    /// The modulus is tested for being prime once, and not for each entry.
    let private legendreKernel (p: int64) : int64[] -> int64 =
        Integers.legendre 0L p |> ignore
        fun xs -> int64 (Integers.jacobi xs[0] p)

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

    /// Factoring the last argument costs about its fourth root.
    let private factoring (xs: bigint[]) : int64 =
        100L + size xs + (1L <<< min 22 (int ((Array.last xs).GetBitLength()) / 4))

    let private extreme (sign: int) (at: Place) (a: Datum) (b: Datum) : Datum =
        if Datum.compare at b a = sign then b else a

    let private magnitude (at: Place) (x: Datum) : Datum =
        if x.IsNonReal then
            Datum.sqrt at (Datum.multiply at x (Datum.conjugate at x))
        else
            extreme 1 at x (Datum.negate at x)

    let private complex (at: Place) (real: Datum) (imaginary: Datum) : Datum =
        List.iter (Datum.surd at >> ignore) [ real; imaginary ]
        Datum.ofParts real imaginary

    /// A function of one number, which may be complex.
    let private ofNumber (usage: string) (apply: Place -> Datum -> Datum) : Function =
        ofOne usage (fun at x ->
            Datum.surd at (fst (Datum.parts x)) |> ignore
            apply at x)

    let private all: Function list =
        [ ofOne "sqrt(x)" Datum.sqrt
          ofOne "floor(x)" (fun at x -> Whole(Datum.floor at x))
          ofOne "ceil(x)" (fun at x -> Whole -(Datum.floor at (Datum.negate at x)))
          ofOne "abs(x)" magnitude
          Builtin.define "complex(a, b)" 2 2 (fun _ at xs -> complex at xs[0] xs[1])
          ofNumber "real(z)" (fun _ z -> fst (Datum.parts z))
          ofNumber "imag(z)" (fun _ z -> snd (Datum.parts z))
          ofNumber "conj(z)" Datum.conjugate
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
          ofWhole "prime(n)" linear (fun xs -> if xs[0] > 1I && Integers.isPrime (Builtin.small xs[0]) then 1I else 0I)
          ofWhole "phi(n)" factoring (fun xs -> bigint (Integers.totient (modulus xs[0])))
          ofWhole "powmod(a, e, m)" linear (fun xs -> powerModulo xs[0] xs[1] xs[2])
          |> withModulus (fun m xs -> Integers.powMod xs[0] xs[1] m)
          |> Builtin.withKernel [ 1 ] fixedBaseKernel
          ofWhole "invmod(a, m)" linear (fun xs -> inverse xs[0] xs[1])
          |> withModulus (fun m xs -> Integers.powMod xs[0] -1L m)
          ofWhole "order(a, m)" factoring (fun xs -> bigint (Integers.orderMod (residue xs[0] xs[1]) (modulus xs[1])))
          ofWhole "primroot(m)" factoring (fun xs -> bigint (Integers.primitiveRoot (modulus xs[0])))
          ofMetered "dlog(x, g, m)" discreteLog |> Builtin.withKernel [ 0 ] logKernel
          ofWhole "legendre(a, p)" linear (fun xs -> bigint (Integers.legendre (residue xs[0] xs[1]) (modulus xs[1])))
          |> withModulus legendreKernel
          ofWhole "jacobi(a, n)" linear (fun xs -> bigint (Integers.jacobi (residue xs[0] xs[1]) (modulus xs[1])))
          |> withModulus (fun n xs -> int64 (Integers.jacobi xs[0] n))
          yield! AlgebraFunctions.all ]

    let names: string list = all |> List.map _.Name

    /// Whether the function takes its first argument modulo its last.
    let private isModular (called: Function) : bool =
        List.contains called.Name [ "powmod"; "invmod"; "order"; "dlog"; "legendre"; "jacobi" ]

    /// A call. Where only the residue of the first argument counts, as in dlog(g^t + 1, g, p), its powers are never
    /// formed.
    let call (called: Function) (arguments: Expression[]) : Node =
        let rec hasPower (e: Expression) =
            match e.Node with
            | Binary(Power, _, _) -> true
            | Binary(Modulo, _, _) -> false
            | node -> List.exists hasPower (Expression.children node)

        if isModular called && hasPower arguments[0] then
            let reduced =
                Expression.make arguments[0].Place (Binary(Modulo, arguments[0], Array.last arguments))

            Call(called, Array.updateAt 0 reduced arguments)
        else
            Call(called, arguments)

    /// The language's name for one in any case and with any underscores, or for one that other systems use.
    let ownName (name: string) : string =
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
        | "teichmueller" -> "teichmuller"
        | other -> other

    let tryFind (name: string) : Function option =
        let own = ownName name
        all |> List.tryFind (fun known -> known.Name = own)
