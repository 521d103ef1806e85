namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

[<RequireQualifiedAccess>]
module internal KumarAudit =
    let private digits (values: int seq) : string =
        values |> Seq.map string |> String.concat ""

    let private rowsOf (subject: Subject) : string list =
        Exact.exponents subject.Set |> List.map digits

    let private exampleTwo: Subject =
        Exact.subject "zcz-stacked" [ "p", 3; "constant", 2 ] [ "m", [ 1 ]; "linear", [ 2 ]; "e", [ 0; 1 ] ]

    let private preliminaries () : Entry list =
        let pairs = TianCases.binarySets 5 |> List.filter (fun set -> set.Size = 2)

        let codes =
            [ for p, q in [ 2, 2; 2, 4; 3, 2; 3, 3 ] do
                  for k in 1 .. (if q = 2 then 3 else 2) do
                      for r in 0..k -> p, k, q, r ]

        let zones =
            TianCases.zones ()
            |> Check.only "every one or two binary sequences of length 2..4" (fun (_, _, zy) -> zy = 1)

        let fits (factor: int) (set: SequenceSet, zx: int, _: int) =
            factor * set.Size * (zx - 1) <= set.Length || not (Exact.hasZone zx 1 set)

        let complementary =
            Check.cases
                "the first K codes of ccc with m = (1), p up to 5, every K"
                (fun (ccc: Subject, k) -> $"K = {k} of {ccc}: it is {Exact.text (KumarLaws.codeEnergy ccc 0)}")
                [ for p in Exact.primes 2 5 do
                      for k in 1..p -> Exact.subject "ccc" [ "p", p ] [ "m", [ 1 ] ], k ]

        let energyIs (factor: int -> int -> int) (ccc: Subject, k: int) =
            let expected = Exact.integer (ccc.Set.Length * factor k ccc.Set.CodeSize.Value)
            Seq.init k (KumarLaws.codeEnergy ccc) |> Seq.forall (RootSum.equal expected)

        [ Check.sweep
              "Eq. 2"
              "The periodic correlation is the sum of two aperiodic ones."
              (Check.cases "every two binary sequences of length 2..5" TianCases.rows pairs)
              KumarLaws.periodicFromAperiodic
          Check.sweep
              "Definition 2 (eq. 4)"
              "Each of K complementary codes of M rows has the correlation L K with itself at delay 0."
              complementary
              (energyIs (fun k _ -> k))
          |> Check.mend "Read L M, which is the same for a CCC." complementary (energyIs (fun _ m -> m))
          |> Check.shownBy "generate ccc p=2 'm=[1]' --take 0..1" "The code of that case, with its L M = 4 entries."
          Check.sweep
              "Eq. 10"
              "C_k(q; r) has q to the power C(k,0) + ... + C(k,r) codewords."
              (Check.cases "p up to 3, q up to 4, k up to 2 (3 for q = 2), every r" string codes)
              (MonomialCode >> KumarLaws.codeSize)
          Check.sweep "Definition 4" "A set with zero correlation for |delay| <= Z has N Z <= L." zones (fits 1)
          Check.sweep
              "Definition 4, binary sets"
              "It is widely accepted that a binary set has 2 N Z <= L."
              { zones with Name = fun (set, zx, _) -> $"{TianCases.rows set}, Z = {zx - 1}" }
              (fits 2)
          |> Check.mend
              "Leave out the perfect sequences of length 4; the bound is a conjecture."
              (Check.only
                  zones.Scope
                  (fun (set, _, _) -> set.Length <> 4 || set.Size > 1 || not (Exact.isPerfect set))
                  zones)
              (fits 2)
          |> Check.shownBy "verify barker N=4 --claim 'zero-zone(4)'" "That zone, for a shift of that sequence." ]

    let private selectors () : Cases<Selector> =
        Check.cases
            "every c, d and e for (p, t) = (2, 1..3), (3, 1..2), (5, 1) and (7, 1)"
            (fun s -> $"p = {s.P}, c = {Check.list s.C}, d = {Check.list s.D}, e = {Check.list s.E}")
            [ for p, t in [ 2, 1; 2, 2; 2, 3; 3, 1; 3, 2; 5, 1; 7, 1 ] do
                  for c, d in List.allPairs (Exact.words p (t - 1)) (Exact.words p ((t - 1) * (t - 2) / 2)) do
                      for e in Exact.words p (t + 1) -> { P = p; C = c @ [ 1 ]; D = d; E = e; Constant = 0 } ]

    let private lemmas () : Entry list =
        let all = selectors ()

        let odd =
            all
            |> Check.only "every c and e for (p, t) = (3, 1..2), (5, 1) and (7, 1)" (fun s -> s.P > 2)

        let first = { P = 3; C = [ 1 ]; D = []; E = [ 1; 1 ]; Constant = 1 }
        let vectors = List.init 3 (KumarLaws.vector first >> digits)
        let second = { first with E = [ 0; 1 ]; Constant = 2 }

        let seconds (gain: int) =
            List.init 2 (KumarLaws.vectorWith gain second >> digits)

        let printed = [ "222012102"; "222120021" ]

        let explain (s: Selector) =
            $"{all.Name s}, i = 1, j = 0, tau = 0: the sum is {Exact.text (KumarLaws.blockSum s (1, 0) 1).Head}"

        [ Check.example
              "Eq. 12"
              $"The term (e_0 x_0 + i); Example 2, with e_0 = 0, lists k_0 and k_1 as {Check.list printed}."
              (seconds 1 = printed)
              $"Eq. 12 gives {Check.list (seconds 1)}: each block differs by a constant, which changes no magnitude."
          |> Check.mendExample "Read e_0 (x_0 + i), as eq. 24 has it." (seconds 0 = printed)
          |> Check.shownBy $"generate {exampleTwo}" "The repair: these are the printed rows of Example 2."
          Check.sweep "Lemma 1" "The sum of eq. 13, of k_i against itself one step on, is 0." all KumarLaws.lemma1
          Check.sweep
              "Lemma 2"
              "For i < j the sum of eq. 14, of k_i against k_j one step on, is 0."
              odd
              KumarLaws.lemma2
          Check.sweep
              "Lemma 2, as eq. 30 uses it"
              "Eq. 30 takes the sum of eq. 14 to be 0 for all i <> j."
              { odd with Name = explain }
              (KumarLaws.neighboursCancel (<>))
          |> Check.mend "Leave out i = j + 1." odd (KumarLaws.neighboursCancel (fun i j -> i <> j + 1))
          |> Check.shownBy $"verify {exampleTwo}" "The failure: a cell between blocks 0 and 1 is not zero."
          Check.sweep "Lemma 3" "For i < j the sum of eq. 15, of k_i against k_j, is 0." odd KumarLaws.lemma3
          Check.example
              "Example 1"
              "k_0 = 120210000 and k_1 = 201102000, and they satisfy Lemmas 1 to 3."
              (List.take 2 vectors = [ "120210000"; "201102000" ]
               && List.forall ((|>) first) [ KumarLaws.lemma1; KumarLaws.lemma2; KumarLaws.lemma3 ])
              $"k_0 = {vectors[0]} and k_1 = {vectors[1]}."
          Check.sweep "Remark 2" "Lemma 2 would fail for i = 0 and j = p - 1." all (fun s ->
              not (KumarLaws.cancels 1 [ 0, s.P - 1 ] s))
          Check.example
              "Remark 3"
              "In Example 1, k_2 = 012021000, and against k_0 at tau = 0 the three terms of eq. 14 are all 1."
              (vectors[2] = "012021000"
               && RootSum.equal (KumarLaws.blockSum first (0, 2) 1).Head (Exact.integer 3))
              $"k_2 = {vectors[2]}, and the sum is {Exact.text (KumarLaws.blockSum first (0, 2) 1).Head}." ]

    /// For each shape, every permutation, once without linear terms and once with some.
    let private members (family: string) (shapes: (int * int list) list) : Cases<Subject> =
        let scope =
            shapes
            |> List.map (fun (p, m) -> $"p={p} m={Check.list m}")
            |> String.concat "; "

        let perms (m: int list) =
            List.pairwise (List.scan (+) 0 m)
            |> List.fold
                (fun heads (first, past) ->
                    [ for head, rest in List.allPairs heads (Exact.permutations [ first .. past - 1 ]) -> head @ rest ])
                [ [] ]

        Check.cases
            $"{scope}; every perm, two choices of the coefficients"
            string
            [ for p, m in shapes do
                  for perm, gain in List.allPairs (perms m) [ 0; 1 ] do
                      let ramp (count: int) =
                          List.init count (fun j -> gain * (j + 1) % p)

                      let blocks =
                          if family = "ccc" then
                              []
                          else
                              [ "c", ramp (m.Length - 1) @ [ 1 ]; "e", ramp (m.Length + 1) ]

                      Exact.subject family [ "p", p ] ([ "m", m; "perm", perm; "linear", ramp perm.Length ] @ blocks) ]

    let private codes () : Entry list =
        let all =
            members "ccc" [ 2, [ 1 ]; 2, [ 3 ]; 2, [ 2; 2 ]; 3, [ 1 ]; 3, [ 3 ]; 3, [ 2; 1 ]; 5, [ 2 ] ]

        [ Check.sweep
              "Lemma 4"
              "With eq. 21 read as in eq. 27, the codes form a (p^t, p^t, p^n) CCC."
              all
              KumarLaws.lemma4
          Check.sweep "Eq. 21" "The codes differ by the term pi_r(m'_r) s_r, a constant." all KumarLaws.lemma4AsPrinted
          |> Check.adding "Codes that differ only by constants are not mutually orthogonal."
          |> Check.mend "Read x_(pi_r(m'_r)) s_r, as eq. 27 has it." all KumarLaws.lemma4
          |> Check.shownBy "verify ccc p=2 'm=[1]'" "The repair: the family has the term of eq. 27." ]

    /// The first cell in the claimed zone that is not zero, written with a delay of 0 or more.
    let private firstFault (stacked: Subject) : string =
        let zone = Region.periodic (pown stacked["p"] (List.sum (stacked.Vector "m")) + 1) 1

        match (Decide.claim stacked.Set (Zero zone)).Witness with
        | Some witness ->
            let c = if witness.Cell.Delay < 0 then Cell.mirror witness.Cell else witness.Cell
            $"{stacked}: AF({c.I}, {c.J}; {c.Delay}, 0) = {Exact.text (Correlation.cell stacked.Set zone c)}"
        | None -> string stacked

    let private theorem () : Entry list =
        let binary =
            members "zcz-stacked" [ 2, [ 1 ]; 2, [ 3 ]; 2, [ 2; 1 ]; 2, [ 2; 2 ]; 2, [ 1; 1; 1 ] ]

        let tried =
            members "zcz-stacked" [ 3, [ 1 ]; 3, [ 2 ]; 3, [ 1; 1 ]; 5, [ 1 ]; 5, [ 2 ]; 7, [ 1 ]; 11, [ 1 ] ]

        let odd = { tried with All = exampleTwo :: tried.All; Name = firstFault }

        let eachBlock (s: Subject) =
            [ 0 .. s["p"] - 2 ] |> List.forall (fun i -> KumarLaws.oneBlock i s)

        let claim = "The p - 1 blocks together form a (p^t (p-1), p^n, p^(n+t+1)) ZCZ set."

        let composite =
            [ for p, m in [ 4, [ 1 ]; 4, [ 2 ]; 6, [ 1 ]; 6, [ 2 ]; 6, [ 1; 1 ]; 10, [ 1 ]; 15, [ 1 ] ] ->
                  Exact.subject "zcz-block" [ "p", p ] [ "m", m ] ]

        let lengths = Check.list [ for s in composite -> s.Set.Length ]

        [ Check.sweep "Theorem 1, odd p" claim odd KumarLaws.theorem1
          |> Check.mend
              "Keep one block, for |delay| <= (p-1) p^n, or every second block, for |delay| <= p^n (neither is proved)."
              odd
              (fun s -> eachBlock s && KumarLaws.everySecondBlock s)
          |> Check.shownBy
              $"verify {exampleTwo} step=1,2"
              "The failure with step=1, and the repair by every second block with step=2."
          Check.sweep "Theorem 1, p = 2" claim binary KumarLaws.theorem1
          Check.sweep
              "Remark 1 and the last row of Table 1"
              "For odd p the set of Theorem 1 reaches N Z / L = (p-1)/p."
              odd
              KumarLaws.theorem1
          |> Check.mend "One block, with its wider zone, reaches that ratio (not proved)." odd eachBlock
          |> Check.shownBy "verify zcz-block p=5 'm=[1]'" "The repair: one block has N Z / L = 5 * 20 / 125."
          Check.sweep
              "Section V, open problem"
              "A direct construction is asked for at lengths with different prime factors."
              (Check.cases $"one block for p = 4, 6, 10 and 15, of lengths {lengths}" string composite)
              (KumarLaws.oneBlock 0)
          |> Check.adding
              "The test is that one block has zero correlation for |delay| <= (p-1) p^n: observed, not proved."
          |> Check.shownBy "verify zcz-block p=6 'm=[1]'" "The zone at length 216."
          Check.notChecked "Table 1, other rows" "ZCZ sets from references 10, 14, 17 and 19 to 21." ]

    let private examples () : Entry list =
        let two =
            [ "210222201021111201102000201"
              "222201210000120210111012210"
              "201210222012102222120021222"
              "210222201102222012021222120"
              "222201210111201021000201102"
              "201210222120210000012210111" ]

        let three =
            [ "1011010011100001101110111110111010110100000111101011101100010001"
              "1011101111101110101101001110000110111011000100011011010000011110"
              "1000011111010010100010001101110110000111001011011000100000100010"
              "1000100011011101100001111101001010001000001000101000011100101101" ]

        let zone, set = Region.periodic 4 1, exampleTwo.Set
        let fault = Exact.cell set (3, 0) (1, 0)
        let peak = Correlation.cell set zone (Decide.peak set zone).Value.Cell

        let height =
            Polar.toRootSum (Polar.create (RootSum.squaredMagnitude peak).Value Rational.Zero)

        let binary =
            Exact.subject "zcz-stacked" [ "p", 2; "constant", 1 ] [ "m", [ 2; 1 ]; "linear", [ 1; 0; 1 ] ]

        let order =
            rowsOf binary
            |> List.map (fun row -> List.tryFindIndex ((=) row) three |> Option.defaultValue -1)

        [ Check.example
              "Example 2, sequences"
              "The six sequences of eqs. 33 and 34."
              (rowsOf exampleTwo = two)
              $"{Check.list (rowsOf exampleTwo)}."
          Check.example
              "Example 2, zone"
              "They form a (6, 3, 27) ZCZ set."
              (KumarLaws.theorem1 exampleTwo)
              $"AF(3, 0; 1, 0) = {Exact.text fault}, and the peak in the zone is {Exact.text height}."
          |> Check.mendExample
              "Z_0 and Z_1 are each a (3, 6, 27) ZCZ set."
              (KumarLaws.oneBlock 0 exampleTwo && KumarLaws.oneBlock 1 exampleTwo)
          |> Check.shownBy $"verify {exampleTwo}" "The failure, at the mirror image of that cell."
          Check.example
              "Example 3, sequences"
              "The four sequences of eq. 38, with h = [h_1, h_2]."
              (rowsOf binary = three)
              $"With the constant 1 and h_1 least significant, the printed rows come in the order {Check.list order}."
          |> Check.mendExample "Swap rows 1 and 2, so that h_1 is the most significant digit." (order = [ 0; 2; 1; 3 ])
          |> Check.shownBy $"generate {binary}" "The printed rows, with 1 and 2 swapped."
          Check.example
              "Example 3, zone"
              "They form a (4, 8, 64) ZCZ set."
              (KumarLaws.theorem1 binary)
              $"Size {binary.Set.Size} and length {binary.Set.Length}, tested for |delay| <= 8." ]

    let private corollary () : Entry list =
        let factorial (m: int) = List.fold (*) 1 [ 1..m ]
        let paths (m: int) = KumarLaws.cosetCount "ccc" m m

        let forms (m: int) =
            KumarLaws.cosetCount "zcz-block" (m + 2) m

        let sizes (least: int) (count: int -> int) =
            Check.cases $"p = 2, t = 1, m_1 in {least}..5" (fun m -> $"m_1 = {m}: the count is {count m}") [ least..5 ]

        [ Check.sweep "Corollary 1, quadratic forms" "Each group has m_r!/2 path forms." (sizes 1 paths) (fun m ->
              2 * paths m = factorial m)
          |> Check.mend "There is one for m_r = 1, where m_r!/2 is 1/2." (sizes 1 paths) (fun m ->
              paths m = max 1 (factorial m / 2))
          |> Check.shownBy "verify ccc p=2 'm=[1]' perm=all" "The one permutation that there is."
          Check.sweep
              "Corollary 1, eq. 40"
              "For fixed c and d, each group gives m_r forms of eq. 40."
              (sizes 1 KumarLaws.jointCount)
              (fun m -> KumarLaws.jointCount m = m)
          Check.sweep
              "Corollary 1, eq. 41"
              "For fixed c and d, each group gives m_r m_r!/2 forms of eq. 41."
              (sizes 2 forms)
              (fun m -> 2 * forms m = m * factorial m)
          |> Check.mend
              "One pi_r sets both the path and the end that is joined to x_(n+r), so there are m_r! forms."
              (sizes 1 forms)
              (fun m -> forms m = factorial m)
          |> Check.shownBy "verify zcz-block p=2 'm=[3]' perm=all" "The six permutations that there are."
          Check.sweep
              "Corollary 1, eq. 42"
              "Each block lies in C_k(p; 2), within one coset of C_k(p; 1)."
              (members "zcz-stacked" [ 2, [ 2 ]; 2, [ 2; 1 ]; 3, [ 1 ]; 3, [ 2 ]; 5, [ 1 ] ])
              KumarLaws.liesInOneCoset ]

    let parts: (unit -> Entry list) list =
        [ preliminaries; lemmas; codes; theorem; examples; corollary ]
