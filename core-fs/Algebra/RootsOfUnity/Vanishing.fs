namespace Sidelobe.Core.Algebra

open System
open System.Numerics

/// The relations among roots of unity of order n. All follow from one kind: for a prime p of n, the p corners
/// w^(e + j n/p) of a regular polygon add up to zero.
[<RequireQualifiedAccess>]
module internal Vanishing =
    /// h(w) = 0 exactly when h(x) times the product of (1 - x^(n/p)) is zero modulo x^n - 1: that product vanishes
    /// at every n-th root of unity but the primitive ones.
    let inline private annihilated (primes: int64 list) (table: 'a[]) : bool =
        let n = table.Length

        for p in primes do
            let step = n / int p
            let last = Array.sub table (n - step) step

            for e in n - 1 .. -1 .. step do
                table[e] <- table[e] - table[e - step]

            for e in 0 .. step - 1 do
                table[e] <- table[e] - last[e]

        let mutable e = 0

        while e < n && table[e] = LanguagePrimitives.GenericZero do
            e <- e + 1

        e = n

    let private isZeroDense (candidates: int64 list) (x: RootSum) : bool =
        let primes = candidates |> List.filter (fun p -> x.Order % p = 0L)

        // Each prime at most doubles an entry, and an order below 2^28 has at most nine.
        if x.Coefficients |> Array.forall (fun c -> c.GetBitLength() <= 52L) then
            let table = Array.zeroCreate<int64> (int x.Order)
            x.Exponents |> Array.iteri (fun k e -> table[int e] <- int64 x.Coefficients[k])
            annihilated primes table
        else
            annihilated primes (Terms.toDense x.Order x)

    /// Whether the sum of counts[e] w^e is zero, for counts below 2^53 in size and at most 2^28 of them. It spoils
    /// them.
    let isZeroTable (counts: int64[]) : bool =
        annihilated (Integers.primesOf counts.LongLength) counts

    /// The positions of the terms, in groups with the same key.
    let private groups (key: int -> int64) (positions: int[]) : int[] seq =
        let keys = Array.map key positions
        let sorted = Array.copy positions
        Array.Sort(keys, sorted)

        seq {
            let mutable start = 0

            for k in 1 .. keys.Length do
                if k = keys.Length || keys[k] <> keys[start] then
                    yield sorted[start .. k - 1]
                    start <- k
        }

    /// With n = p^a m, a conjugate of the sum is that of c w_(p^a)^e w_m^e. Over Q(w_m), the only relations among
    /// the powers of w_(p^a) are its polygons, so the p parts at the corners of each must be equal. The primes,
    /// falling, include those of the order.
    let rec private isZeroOver (primes: int64 list) (x: RootSum) : bool =
        match primes with
        | _ when x.Count <= 1 -> x.Count = 0
        | p :: rest when x.Order % p <> 0L -> isZeroOver rest x
        | p :: rest when not (Terms.isDense x.Order (int64 x.Count)) ->
            let rec grow power =
                if x.Order / power % p = 0L then grow (power * p) else power

            let power = grow p

            let part (turn: int64) (positions: int[]) =
                positions
                |> Array.map (fun k -> x.Coefficients[k])
                |> Terms.collect (x.Order / power) (positions |> Array.map (fun k -> x.Exponents[k] - turn))

            let balanced (polygon: int[]) =
                let corners = groups (fun k -> x.Exponents[k] % power) polygon |> Seq.toArray

                // With a corner empty, each part is zero by itself, and turning it to start at 1 lowers its order.
                if corners.LongLength < p then
                    corners
                    |> Array.forall (fun corner -> isZeroOver rest (part x.Exponents[corner[0]] corner))
                else
                    let least =
                        corners |> Array.minBy _.Length |> part 0L |> Terms.scale BigInteger.MinusOne

                    corners |> Array.forall (part 0L >> Terms.add least >> isZeroOver rest)

            Array.init x.Count id
            |> groups (fun k -> x.Exponents[k] % (power / p))
            |> Seq.forall balanced
        | _ -> isZeroDense primes x

    let isZero (x: RootSum) : bool =
        isZeroOver (List.rev (Integers.primesOf x.Order)) x

    /// Takes from each polygon of p corners the coefficient that most of its corners share.
    let private thin (x: RootSum) (p: int64) : RootSum =
        let step = x.Order / p
        let exponents, coefficients = ResizeArray x.Exponents, ResizeArray x.Coefficients

        if x.Order % p = 0L && p < 2L * int64 x.Count then
            for polygon in Array.init x.Count id |> groups (fun k -> x.Exponents[k] % step) do
                if 2L * polygon.LongLength > p then
                    let common, times =
                        polygon |> Array.countBy (fun k -> x.Coefficients[k]) |> Array.maxBy snd

                    if int64 times > p - polygon.LongLength then
                        for j in 0L .. p - 1L do
                            exponents.Add(x.Exponents[polygon[0]] % step + j * step)
                            coefficients.Add(-common)

        Terms.collect x.Order (exponents.ToArray()) (coefficients.ToArray())

    /// The same value in as few terms as removing one polygon at a time can reach.
    let rec shorten (x: RootSum) : RootSum =
        let shorter = Integers.primesOf x.Order |> List.rev |> List.fold thin x
        if shorter.Count < x.Count then shorten shorter else shorter
