namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// The coefficients of the functions k_i of eq. 12: C is c_1..c_t, E is e_0..e_t, and D lists d in dictionary order.
type internal Selector = { P: int; C: int list; D: int list; E: int list; Constant: int }

/// The statements of Kumar, Majhi, Sarkar and Upadhyay, each as an exact test of one case.
[<RequireQualifiedAccess>]
module internal KumarLaws =
    /// The vector k_i, whose constant term grows by `gain` for each i: 1 in eq. 12, and e_0 in eq. 24.
    let vectorWith (gain: int) (s: Selector) (i: int) : int[] =
        let t = s.C.Length

        let pairs =
            [ for mu in 1 .. t - 2 do
                  for nu in mu + 1 .. t - 1 -> [ mu; nu ] ]

        [ for r, c in List.indexed s.C do
              yield c, [ 0; r + 1 ]
              yield c * i, [ r + 1 ]
          yield! List.zip s.D pairs
          for r, e in List.indexed s.E -> e, [ r ]
          yield gain * i + s.Constant, [] ]
        |> List.map (fun (c, variables) -> int64 c, variables)
        |> Multivariable.ofTerms s.P (t + 1) s.P
        |> Multivariable.table

    let vector (s: Selector) (i: int) : int[] = vectorWith s.E.Head s i

    /// The left side of eqs. 13 to 15: k_i at tau against k_j at tau + lag, summed over the p blocks.
    let blockSum (s: Selector) (i: int, j: int) (lag: int) : RootSum list =
        let a, b, block = vector s i, vector s j, pown s.P s.C.Length

        List.init block (fun tau ->
            Exact.roots s.P (Seq.init s.P (fun n -> a[tau + n * block] - Exact.at b (tau + lag + n * block))))

    let cancels (lag: int) (pairs: (int * int) list) (s: Selector) : bool =
        pairs
        |> List.forall (fun pair -> List.forall RootSum.isZero (blockSum s pair lag))

    let private blockPairs (keep: int -> int -> bool) (s: Selector) : (int * int) list =
        List.allPairs [ 0 .. s.P - 2 ] [ 0 .. s.P - 2 ]
        |> List.filter (fun (i, j) -> keep i j)

    /// Eq. 14 for the pairs of blocks (i, j) that are kept.
    let neighboursCancel (keep: int -> int -> bool) (s: Selector) : bool = cancels 1 (blockPairs keep s) s

    let lemma1 (s: Selector) : bool = neighboursCancel (=) s

    let lemma2 (s: Selector) : bool = neighboursCancel (<) s

    let lemma3 (s: Selector) : bool = cancels 0 (blockPairs (<) s) s

    /// Eq. 2, for rows 0 and 1.
    let periodicFromAperiodic (set: SequenceSet) : bool =
        let gamma i j u =
            Correlation.cell
                set
                { Region.periodic 1 1 with Wrap = Wrap.Aperiodic }
                { I = i; J = j; Delay = u; Doppler = 0 }

        [ 1 .. set.Length - 1 ]
        |> List.forall (fun u ->
            RootSum.add (gamma 0 1 u) (RootSum.conjugate (gamma 1 0 (set.Length - u)))
            |> RootSum.equal (Exact.cell set (0, 1) (u, 0)))

    /// Eq. 3 for one code with itself at delay 0.
    let codeEnergy (ccc: Subject) (code: int) : RootSum =
        Correlation.cell
            ccc.Set
            { Region.periodic 1 1 with Group = ccc.Set.CodeSize.Value }
            { I = code; J = code; Delay = 0; Doppler = 0 }

    /// Eq. 10, by listing the codewords.
    let codeSize (code: MonomialCode) : bool =
        let words =
            Exact.words code.Modulus (MonomialCode.dimension code)
            |> List.map (Array.ofList >> MonomialCode.encode code)

        bigint (List.distinct words).Length = MonomialCode.size code

    let private shape (subject: Subject) : int * int * int =
        let m = subject.Vector "m"
        subject["p"], m.Length, List.sum m

    let private isComplete (codes: int) (set: SequenceSet) : bool =
        set.Size = codes * codes
        && Exact.holds (Zero { Region.periodic set.Length 1 with Wrap = Wrap.Aperiodic; Group = codes }) set

    /// Lemma 4, with the x of eq. 27 in eq. 21.
    let lemma4 (ccc: Subject) : bool =
        let p, t, n = shape ccc
        ccc.Set.Length = pown p n && isComplete (pown p t) ccc.Set

    /// Lemma 4 with eq. 21 as printed: code s is code 0 plus the constants pi_r(m'_r) s_r.
    let lemma4AsPrinted (ccc: Subject) : bool =
        let p, t, _ = shape ccc
        let perm = ccc.Vector "perm"

        let lasts =
            ccc.Vector "m"
            |> List.scan (+) 0
            |> List.tail
            |> List.map (fun past -> perm[past - 1] + 1)

        let first = Exact.exponents ccc.Set |> List.take (pown p t)

        [ for s, row in List.allPairs (Exact.words p t) first -> List.map ((+) (List.sum (List.map2 (*) s lasts))) row ]
        |> Exact.ofExponents p
        |> isComplete (pown p t)

    /// Whether `blocks` blocks of p^t rows have zero correlation for |delay| <= width p^n.
    let private hasBlocks (blocks: int) (width: int) (subject: Subject) : bool =
        let p, t, n = shape subject
        let set = subject.Set

        (set.Size, set.Length) = (blocks * pown p t, pown p (n + t + 1))
        && Exact.hasZone (width * pown p n + 1) 1 set

    let theorem1 (stacked: Subject) : bool = hasBlocks (stacked["p"] - 1) 1 stacked

    let everySecondBlock (stacked: Subject) : bool =
        hasBlocks (stacked["p"] / 2) 1 { stacked with Scalars = stacked.Scalars @ [ "step", 2 ] }

    let block (i: int) (stacked: Subject) : Subject =
        { stacked with
            Family = "zcz-block"
            Scalars = stacked.Scalars @ [ "block", i ] }

    let oneBlock (i: int) (stacked: Subject) : bool =
        hasBlocks 1 (stacked["p"] - 1) (block i stacked)

    /// Eq. 42: a block lies in C(p; 2), within one coset of C(p; 1).
    let liesInOneCoset (stacked: Subject) : bool =
        let p, t, n = shape stacked
        let code degree = MonomialCode(p, n + t + 1, p, degree)

        [ 0 .. p - 2 ]
        |> List.forall (fun i ->
            let rows = Exact.exponents (block i stacked).Set |> List.map Array.ofList

            List.forall (MonomialCode.contains (code 2)) rows
            && (List.distinctBy (MonomialCode.coset (code 1)) rows).Length = 1)

    /// How many words eq. 40 gives for p = 2 and t = 1 as pi runs through its m! values.
    let jointCount (m: int) : int =
        Exact.permutations [ 0 .. m - 1 ]
        |> List.distinctBy (fun perm ->
            Multivariable.ofTerms 2 (m + 2) 2 [ 1L, [ m; m + 1 ]; 1L, [ perm.Head; m ] ]
            |> Multivariable.table)
        |> List.length

    /// How many cosets of C(2; 1) the first rows of a binary family reach as pi runs through its m! values.
    let cosetCount (family: string) (variables: int) (m: int) : int =
        Exact.permutations [ 0 .. m - 1 ]
        |> List.distinctBy (fun perm ->
            SequenceSet.exponents (Exact.subject family [ "p", 2 ] [ "m", [ m ]; "perm", perm ]).Set 0
            |> MonomialCode.coset (MonomialCode(2, variables, 2, 1)))
        |> List.length
