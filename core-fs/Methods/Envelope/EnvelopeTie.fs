namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Exact arguments for a row whose PMEPR is too close to a limit for any sampling to part the two.
[<RequireQualifiedAccess>]
module internal EnvelopeTie =
    /// Roots are counted for polynomials up to this degree, which takes a few seconds.
    [<Literal>]
    let private LargestDegree = 130

    let private energy (set: SequenceSet) (n: int) : bigint =
        (RootSum.tryInteger (Correlation.cell set (Region.periodic 1 1) { I = n; J = n; Delay = 0; Doppler = 0 })).Value

    let private isAtLeast (limit: Surd) (top: bigint) (bottom: bigint) : bool =
        Surd.compareTo (Rational(top, bottom)) limit >= 0

    let private isComplementary (cancel: CancellationToken) (code: SequenceSet) : bool =
        let region =
            { Region.periodic code.Length 1 with Wrap = Wrap.Aperiodic; Group = code.Size }

        (Inquiry.runOn 1 cancel (Decide.seek Effort.proof code region AllZero)).Ruling = Holds

    /// The powers of the rows of a complementary code add up to its energy at every angle, so no row's exceeds that.
    /// The result is that energy.
    let ceilingOfCode (cancel: CancellationToken) (code: SequenceSet) : bigint option =
        if isComplementary cancel code then
            Some(Seq.sumBy (energy code) (seq { 0 .. code.Size - 1 }))
        else
            None

    /// A row, and the row with every other run of `run` entries negated.
    let private withMate (row: SequenceSet) (run: int) : SequenceSet option =
        let pair (entries: 'a[]) (negate: 'a -> 'a) =
            [| entries
               entries |> Array.mapi (fun t x -> if t / run % 2 = 1 then negate x else x) |]

        match row.Entries with
        | Polyphase(q, _) when q % 2 = 0 ->
            Some(SequenceSet.ofExponents q (pair (SequenceSet.exponents row 0) ((+) (q / 2))))
        | Weighted rows ->
            let exponents, amplitudes = Amplitudes.ofSet row 0
            Some(Amplitudes.ofRows rows.Alphabet [| for signed in pair amplitudes (~-) -> exponents, signed |])
        | Integer _
        | Gaussian _ ->
            let entries = SequenceSet.gaussians row 0 ||> Array.zip

            if entries |> Array.exists (fun (re, im) -> min re im = System.Int64.MinValue) then
                None
            else
                Some(SequenceSet.ofGaussians (pair entries (fun (re, im) -> -re, -im)))
        | _ -> None

    /// Every Golay sequence that was made by joining or interleaving a pair has a mate of that form.
    let private hasMate (cancel: CancellationToken) (row: SequenceSet) : bool =
        seq { 1 .. row.Length / 2 }
        |> Seq.filter (fun run -> row.Length % (2 * run) = 0)
        |> Seq.choose (withMate row)
        |> Seq.exists (isComplementary cancel)

    let private times (a: RootSum[]) (b: RootSum[]) : RootSum[] =
        Array.init (a.Length + b.Length - 1) (fun k ->
            RootSum.sum [ for i in max 0 (k - b.Length + 1) .. min k (a.Length - 1) -> RootSum.multiply a[i] b[k - i] ])

    let private plus (a: RootSum[]) (b: RootSum[]) : RootSum[] = Array.map2 RootSum.add a b

    let private scaled (factor: bigint) (a: RootSum[]) : RootSum[] = Array.map (RootSum.scale factor) a

    /// With exp(i a) = (1 + i u) / (1 - i u), the power is G(u) / W(u), where W is (1 + u^2)^(L - 1). These are G and
    /// W.
    let private powerPolynomials (entries: RootSum[]) : RootSum[] * RootSum[] =
        let one, i = RootSum.ofInteger 1I, RootSum.root 4L 1L
        let up, down = [| one; i |], [| one; RootSum.negate i |]

        let step (sum: RootSum[], rising: RootSum[]) (x: RootSum) =
            let next = times rising up
            plus (times sum down) (times [| x |] next), next

        let f, rising = Array.fold step ([| entries[0] |], [| one |]) entries[1..]
        times f (Array.map RootSum.conjugate f), times rising (Array.map RootSum.conjugate rising)

    let private valueAt (u: Rational) (p: RootSum[]) : RootSum =
        RootSum.sum
            [ for k in 0 .. p.Length - 1 ->
                  RootSum.scale (pown u.Numerator k * pown u.Denominator (p.Length - 1 - k)) p[k] ]

    /// A polynomial with whole coefficients that vanishes wherever this one does, unless its degree would be too great.
    let private norm (p: RootSum[]) : bigint[] option =
        let order = p |> Array.fold (fun n c -> Integers.lcm n c.Order) 1L

        if Integers.totient order > 4L * int64 LargestDegree then
            None
        else
            let add (found: RootSum[] list) (k: int64) =
                let image = Array.map (RootSum.galois k) p

                if found |> List.exists (Array.forall2 RootSum.equal image) then
                    found
                else
                    image :: found

            let images =
                [ 1L .. order ]
                |> List.filter (fun k -> Integers.gcd k order = 1L)
                |> List.fold add []

            if images.Length * (p.Length - 1) > LargestDegree then
                None
            else
                Some(List.reduce times images |> Array.map (RootSum.tryInteger >> Option.get))

    /// Whether the power stays within limit times the energy. Their difference keeps its sign between the real roots
    /// of its norm, so one exact comparison in each gap decides.
    let private byRoots (limit: Surd) (entries: RootSum[]) (energy: bigint) : bool option =
        let g, w = powerPolynomials entries

        let a, square =
            limit.A * Rational energy, limit.B * limit.B * limit.C * Rational(energy * energy)

        let rational = plus (scaled a.Numerator w) (scaled -a.Denominator g)

        let vanishing =
            if square.Sign = 0 then
                rational
            else
                plus
                    (scaled square.Denominator (times rational rational))
                    (scaled (-square.Numerator * a.Denominator * a.Denominator) (times w w))

        let isWithin (u: Rational) =
            let factor = Rational(energy * (RootSum.tryInteger (valueAt u w)).Value)

            RootSum.compareMagnitude { limit with A = limit.A * factor; B = limit.B * factor } (valueAt u g)
            <= 0

        if Array.forall RootSum.isZero vanishing then
            Some(isWithin Rational.Zero)
        else
            norm vanishing |> Option.map (RealRoots.separators >> List.forall isWithin)

    /// The entries, turned so that the first has phase 0 where that can lower their order.
    let private exactEntries (row: SequenceSet) : RootSum[] =
        match row.Entries with
        | Polyphase(q, _) ->
            let exponents = SequenceSet.exponents row 0

            exponents
            |> Array.map (fun e -> RootSum.root (int64 q) (int64 (e - exponents[0])))
        | Weighted rows ->
            Amplitudes.ofSet row 0
            ||> Array.map2 (fun e a -> RootSum.ofTerms (int64 rows.Alphabet) [| int64 e |] [| bigint a |])
        | _ ->
            SequenceSet.gaussians row 0
            ||> Array.map2 (fun re im -> RootSum.ofGaussian (bigint re) (bigint im))

    /// Whether the PMEPR of a set's one row is at most the limit; None where no argument applies. `ceiling` is that
    /// of the row's code.
    let isWithin
        (cancel: CancellationToken)
        (limit: Surd)
        (ceiling: Lazy<bigint option>)
        (row: SequenceSet)
        : bool option =
        let own = energy row 0

        if own.IsZero || isAtLeast limit (bigint row.Length) 1I then
            Some true
        elif isAtLeast limit 2I 1I && hasMate cancel row then
            Some true
        elif ceiling.Value |> Option.exists (fun total -> isAtLeast limit total own) then
            Some true
        elif 2 * (row.Length - 1) > LargestDegree then
            None
        else
            byRoots limit (exactEntries row) own
