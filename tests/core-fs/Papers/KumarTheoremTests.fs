module Sidelobe.Core.Tests.KumarTheoremTests

open FsCheck.FSharp
open Sidelobe.Core.Algebra
open Sidelobe.Core.Papers
open Sidelobe.Core.Tests.Draw

let private selectors =
    gen {
        let! p, t = Gen.elements [ 2, 4; 2, 5; 3, 3; 3, 4; 5, 2; 7, 2; 11, 1 ]
        let! c, d, e = Gen.zip3 (word p (t - 1)) (word p ((t - 1) * (t - 2) / 2)) (word p (t + 1))
        let! constant = between 0 (p - 1)
        return { P = p; C = c @ [ 1 ]; D = d; E = e; Constant = constant }
    }

let private members (family: string) (shapes: (int * int list) list) =
    gen {
        let! p, m = Gen.elements shapes
        let t = m.Length

        let! perms =
            List.pairwise (List.scan (+) 0 m)
            |> Gen.collectToList (fun (a, b) -> permutation [ a .. b - 1 ])

        let! linear, constant = Gen.zip (word p (List.sum m)) (between 0 (p - 1))
        let! c, d, e = Gen.zip3 (word p (t - 1)) (word p ((t - 1) * (t - 2) / 2)) (word p (t + 1))
        let blocks = if family = "ccc" then [] else [ "c", c @ [ 1 ]; "d", d; "e", e ]

        return
            Exact.subject
                family
                [ "p", p; "constant", constant ]
                ([ "m", m; "perm", List.concat perms; "linear", linear ] @ blocks)
    }

let private odd =
    members "zcz-stacked" [ 3, [ 3 ]; 3, [ 2; 1 ]; 5, [ 1 ]; 5, [ 2 ]; 7, [ 1 ] ]

[<Seeded(MaxTest = 40)>]
let ``Lemma 1: a vector cancels against its own next entries`` () = forAll selectors KumarLaws.lemma1

[<Seeded(MaxTest = 40)>]
let ``Lemma 2: so do two vectors with i < j`` () = forAll selectors KumarLaws.lemma2

[<Seeded(MaxTest = 40)>]
let ``Lemma 2 fails for i = j + 1`` () =
    forAll selectors (fun s -> KumarLaws.blockSum s (1, 0) 1 |> List.forall (RootSum.isZero >> not))

[<Seeded(MaxTest = 40)>]
let ``Lemma 3: different vectors cancel in place`` () = forAll selectors KumarLaws.lemma3

[<Seeded(MaxTest = 30)>]
let ``Lemma 4: the codes are completely complementary`` () =
    forAll (members "ccc" [ 2, [ 5 ]; 2, [ 2; 1; 2 ]; 3, [ 2; 2 ]; 5, [ 3 ]; 6, [ 2 ] ]) KumarLaws.lemma4

[<Seeded(MaxTest = 30)>]
let ``Theorem 1 holds for p = 2`` () =
    forAll (members "zcz-stacked" [ 2, [ 5 ]; 2, [ 3; 2 ]; 2, [ 2; 1; 2 ] ]) KumarLaws.theorem1

[<Seeded(MaxTest = 30)>]
let ``Theorem 1 fails for odd p`` () = forAll odd (KumarLaws.theorem1 >> not)

[<Seeded(MaxTest = 30)>]
let ``Theorem 1, mended: one block, or every second block`` () =
    forAll (Gen.zip odd (between 0 30)) (fun (s, i) ->
        KumarLaws.oneBlock (i % (s["p"] - 1)) s && KumarLaws.everySecondBlock s)

[<Seeded(MaxTest = 10)>]
let ``Corollary 1: a block lies in one coset of the first-order code`` () = forAll odd KumarLaws.liesInOneCoset
