module Sidelobe.Core.Tests.Families.ClassicalTests

open Xunit
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Families
open Sidelobe.Core.Tests

[<Theory>]
[<InlineData("m-sequence p=2,3,5 n=1..3 poly=all")>]
[<InlineData("gold n=3..6 poly=all")>]
[<InlineData("kasami n=4..8 poly=random(2)")>]
[<InlineData("kasami n=4,6 large=1")>]
[<InlineData("legendre p=3..101")>]
[<InlineData("weil p=3..61")>]
[<InlineData("sidelnikov p=3..101")>]
[<InlineData("bjorck p=3..61")>]
[<InlineData("frank N=2..20")>]
[<InlineData("gcl s=1..3 m=2..4 u=random(2) b=random(2)")>]
[<InlineData("alltop p=5..23")>]
[<InlineData("barker N=all")>]
[<InlineData("golay N=1..700")>]
[<InlineData("walsh N=1..64")>]
let ``own claims hold`` (words: string) = Members.assertHolds words

[<Theory>]
[<InlineData("gold n=5", 33, 31, 9)>]
[<InlineData("gold n=6", 65, 63, 17)>]
[<InlineData("kasami n=4", 4, 15, 5)>]
[<InlineData("kasami n=10", 32, 1023, 33)>]
[<InlineData("kasami n=4 large=1", 67, 15, 9)>]
[<InlineData("kasami n=6 large=1", 520, 63, 17)>]
[<InlineData("m-sequence p=3 n=4 poly=[2,1,0,0,1]", 1, 80, 1)>]
[<InlineData("legendre p=13", 1, 13, 3)>]
[<InlineData("sidelnikov p=13", 1, 12, 4)>]
[<InlineData("sidelnikov p=19", 1, 18, 2)>]
let ``size, length and peak are those of the theory`` (words: string) (size: int) (length: int) (peak: int) =
    let set = Members.set words
    Assert.Equal((size, length, float peak), (set.Size, set.Length, Members.peak set (Region.periodic length 1)))

[<Fact>]
let ``the large Kasami set of degree 8 has no two equivalent rows`` () =
    let set = Members.set "kasami n=8 large=1"
    Assert.Equal((4111, Holds), (set.Size, (Decide.claim set Distinct).Ruling))

[<Fact>]
let ``a pair that is not preferred is refuted`` () =
    let _, verdict =
        List.exactlyOne (Members.verdicts "gold n=5 poly=[1,0,1,0,0,1] poly2=[1,0,0,1,0,1]")

    Assert.Equal((Refuted, Some 11.0), (verdict.Ruling, verdict.Peak))

[<Fact>]
let ``a polynomial and its reverse keep the peak for even n, and are refuted all the same`` () =
    let records words =
        Requests.records (Requests.verify words [])

    let reversed = records "gold n=6 poly=[1,1,0,0,0,0,1] poly2=[1,0,0,0,0,1,1]"
    Assert.Equal<string>([ "holds"; "refuted" ], reversed |> List.map _.Verdict)
    Assert.Equal<string>([ "holds"; "holds" ], records "gold n=6" |> List.map _.Verdict)
    Assert.DoesNotContain(reversed[1].Witness.Magnitude, [ 1.0; 17.0 ])
    Assert.True(Sidelobe.Core.RecordCheck.Check(reversed[1], []).Agrees)

[<Theory>]
[<InlineData("m-sequence n=4 poly=[1,1,0,0,1]", "111100010011010")>]
[<InlineData("m-sequence p=3 n=2 poly=[2,1,1]", "11012202")>]
[<InlineData("legendre p=7", "0001011")>]
[<InlineData("sidelnikov p=7", "001011")>]
[<InlineData("frank N=3", "000012021")>]
[<InlineData("barker N=13", "0000011001010")>]
[<InlineData("golay N=8", "00010010 00011101")>]
[<InlineData("walsh N=4", "0000 0101 0011 0110")>]
[<InlineData("weil p=7", "1011100 1100101 0010111")>]
[<InlineData("alltop p=5", "01324 02003 03232 04411 00140")>]
let ``small members have the entries of their formulas`` (words: string) (expected: string) =
    Assert.Equal<int[]>(expected.Split ' ' |> Array.map Table.digits, Members.rows words)

[<Fact>]
let ``the Golay lengths up to 100 are the known ones`` () =
    let lengths = Members.sweep "golay N=2..100" |> List.map _.Set.Length
    Assert.Equal<int>([ 2; 4; 8; 10; 16; 20; 26; 32; 40; 52; 64; 80; 100 ], lengths)

[<Fact>]
let ``Bjorck sequences are unimodular, and perfect with numeric evidence`` () =
    for p in [ 13; 19 ] do
        let _, verdict = List.exactlyOne (Members.verdicts $"bjorck p={p}")
        Assert.True verdict.Evidence.IsNumeric

        for z in SequenceSet.values (Members.set $"bjorck p={p}") 0 do
            Assert.Equal(1.0, z.Magnitude, 14)
