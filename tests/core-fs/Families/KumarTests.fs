module Sidelobe.Core.Tests.Families.KumarTests

open Xunit
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Families
open Sidelobe.Core.Tests

[<Fact>]
let ``Example 2 comes out`` () =
    let printed =
        [| "210222201021111201102000201"
           "222201210000120210111012210"
           "201210222012102222120021222"
           "210222201102222012021222120"
           "222201210111201021000201102"
           "201210222120210000012210111" |]

    let rows = Members.rows "zcz-stacked p=3 m=[1] linear=[2] e=[0,1] constant=2"
    Assert.Equal<int[]>(Array.map Table.digits printed, rows)

[<Fact>]
let ``Example 3 comes out, with its middle rows swapped`` () =
    let printed =
        [| "1011010011100001101110111110111010110100000111101011101100010001"
           "1000011111010010100010001101110110000111001011011000100000100010"
           "1011101111101110101101001110000110111011000100011011010000011110"
           "1000100011011101100001111101001010001000001000101000011100101101" |]

    let rows = Members.rows "zcz-stacked p=2 m=[2,1] linear=[1,0,1] constant=1"
    Assert.Equal<int[]>(Array.map Table.digits printed, rows)

[<Fact>]
let ``every coefficient has its place in eq. 27`` () =
    let coefficients =
        "perm=[1,0,2,3] linear=[1,2,0,1] constant=2 c=[2,1,1] d=[2] e=[1,2,0,1]"

    let entry (h: int) (t: int) =
        let digit (value: int) (place: int) = value / pown 3 place % 3
        let x, y = digit t, (fun place -> digit t (4 + place))
        let f = x 1 * x 0 + x 0 + 2 * x 1 + x 3 + 2
        let k = (y 0 + 1) * (1 + 2 * y 1 + y 2 + y 3) + 2 * y 1 * y 2 + 2 * y 1 + y 3

        (f
         + k
         + x 1 * y 0
         + x 2 * y 1
         + x 3 * y 2
         + x 0 * digit h 0
         + x 2 * digit h 1
         + x 3 * digit h 2) % 3

    let expected = Array.init 27 (fun h -> Array.init 6561 (entry h))
    Assert.Equal<int[]>(expected, Members.rows $"zcz-block p=3 m=[2,1,1] {coefficients} block=1")
    Assert.Equal<int[]>(expected, (Members.rows $"zcz-stacked p=3 m=[2,1,1] {coefficients}")[27..])

[<Fact>]
let ``a step keeps every step-th block`` () =
    let block (i: int) =
        Members.rows $"zcz-block p=5 m=[1] e=[1,2] block={i}"

    Assert.Equal<int[]>(Array.append (block 0) (block 2), Members.rows "zcz-stacked p=5 m=[1] e=[1,2] step=2")

[<Fact>]
let ``a code lists its rows together`` () =
    let set = Members.set "ccc p=2 m=[2]"
    Assert.Equal(Some 2, set.CodeSize)
    Assert.Equal<int[]>(Array.map Table.digits [| "0001"; "0100"; "0010"; "0111" |], Sets.rows set)

[<Theory>]
[<InlineData("ccc p=2..4 m=[2,1] perm=all linear=random(2) constant=1")>]
[<InlineData("ccc p=6 m=[2]")>]
[<InlineData("zcz-stacked p=2 m=[1,2,1] perm=all c=all d=all e=random(2)")>]
[<InlineData("zcz-stacked p=5,7 m=[1] step=2")>]
[<InlineData("zcz-block p=2..6 m=[1] e=random(2) block=all")>]
let ``own claims hold`` (words: string) = Members.assertHolds words

[<Fact>]
let ``Theorem 1 as printed fails on the paper's own example`` () =
    let words = "zcz-stacked p=3 m=[1] linear=[2] e=[0,1] constant=2"
    let text, verdict = List.exactlyOne (Members.verdicts words)
    Assert.Equal(("zero-zone(4)", Refuted), (text, verdict.Ruling))
    Assert.Equal(9.0 * sqrt 3.0, Members.peak (Members.set words) (Region.periodic 4 1), 6)
