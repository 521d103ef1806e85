namespace Sidelobe.Core.Algebra

open System
open System.Threading

/// The sequence over Z_q that begins with `start` and goes on by: the sum of polynomial[i] s(t + i) is 0. Coefficients
/// and terms are taken modulo q, which is below 2^31. Any thread may ask for terms.
[<Sealed>]
type internal LinearRecurrence(polynomial: int64[], start: int64[], q: int64) =
    /// Terms that are kept.
    [<Literal>]
    static let MostKept = 67108864L

    let degree = polynomial.Length - 1

    do
        Argument.within "q" 1L (int64 Int32.MaxValue) q
        Argument.within "The degree of the polynomial" 1L 65536L (int64 degree)
        Argument.count "start" degree start

    /// s(t + degree) is the sum of weights[i] s(t + i).
    let weights =
        match Integers.inverseMod polynomial[degree] q with
        | Some inverse -> Array.init degree (fun i -> Integers.mulMod polynomial[i] (q - inverse) q)
        | None -> Argument.refuse "The last coefficient" $"coprime to {q}" polynomial[degree]

    let taps = [| 0 .. degree - 1 |] |> Array.filter (fun i -> weights[i] <> 0L)
    let first = start |> Array.map (fun x -> int (Integers.modulo x q))

    /// A multiple of q that keeps a running sum of products below 2^63.
    let excess = (1L <<< 62) / q * q

    let known = ref first

    /// The multiplications spent on single far terms since `known` last grew.
    let mutable spent = 0L

    let extended (terms: int[]) (count: int) : int[] =
        Jit.optimise ()
        let s, mask = Array.zeroCreate count, (if Int64.IsPow2 q then q - 1L else -1L)
        terms.CopyTo(s, 0)

        for t in terms.Length - degree .. count - degree - 1 do
            let mutable sum = 0L

            for i in taps do
                sum <- sum + weights[i] * int64 s[t + i]

                if sum >= excess then
                    sum <- sum - excess

            s[t + degree] <- int (if mask >= 0L then sum &&& mask else sum % q)

        s

    /// a^2 x^shift modulo the polynomial, for a shift of 0 or 1.
    let squared (a: int64[]) (shift: int) : int64[] =
        let product = Array.zeroCreate (2 * degree)

        for i in 0 .. degree - 1 do
            for j in 0 .. degree - 1 do
                product[i + j + shift] <- (product[i + j + shift] + a[i] * a[j]) % q

        for top in 2 * degree - 1 .. -1 .. degree do
            for i in taps do
                product[top - degree + i] <- (product[top - degree + i] + product[top] * weights[i]) % q

        product[.. degree - 1]

    let bits (t: int64) : int = 64 - int (Int64.LeadingZeroCount t)

    let jumpCost (t: int64) : int64 =
        4L * int64 degree * int64 degree * int64 (bits t)

    let runCost (count: int64) : int64 =
        min count (2L * MostKept) * int64 (taps.Length + 1)

    /// The first terms, in a new array.
    member _.First(count: int) : int[] =
        if count <= degree then Array.take count first else extended first count

    /// About how many multiplications one term takes by itself.
    member _.Cost(t: int64) : int64 =
        if t < MostKept / 2L then min (jumpCost t) (runCost (2L * t)) else jumpCost t

    /// Term t from x^t modulo the polynomial, whose coefficients say how much each starting term adds to it.
    member _.Jump(t: int64) : int64 =
        let mutable power = Array.init degree (fun i -> if i = 0 then 1L % q else 0L)

        for bit in bits t - 1 .. -1 .. 0 do
            power <- squared power (int ((t >>> bit) &&& 1L))

        Array.fold2 (fun sum c (s: int) -> (sum + c * int64 s) % q) 0L power first

    /// Term t >= 0. The terms up to it are listed once jumping has cost as much as listing them would.
    member this.Term(t: int64) : int64 =
        let terms = Volatile.Read &known.contents

        if uint64 t < uint64 terms.Length then
            int64 terms[int t]
        elif t < 0L then
            Argument.refuse "t" "0 or more" t
        else
            let count = min MostKept (max (t + 1L) (2L * terms.LongLength))
            spent <- spent + jumpCost t

            if
                t >= MostKept
                || (t >= 2L * terms.LongLength && spent < runCost (count - terms.LongLength))
            then
                this.Jump t
            else
                let longer = extended terms (int count)
                Volatile.Write(&known.contents, longer)
                spent <- 0L
                int64 longer[int t]
