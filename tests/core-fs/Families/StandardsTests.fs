module Sidelobe.Core.Tests.Families.StandardsTests

open System
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Families
open Sidelobe.Core.Tests

[<Theory>]
[<InlineData("gps-l1ca")>]
[<InlineData("prach N=139 root=0,137 Ncs=0,2,69")>]
[<InlineData("prach N=571 root=3 Ncs=8,285")>]
[<InlineData("prach N=1151 root=1149 Ncs=17")>]
[<InlineData("prach N=839 root=0,700 Ncs=15,137 restricted=1,2")>]
[<InlineData("low-papr M=6,24,30,72 u=0,29 v=all shift=0,5")>]
let ``own claims hold`` (words: string) = Members.assertHolds words

/// IS-GPS-200 lists the first ten chips of each code in octal.
[<Fact>]
let ``the C/A codes start as the standard prints them`` () =
    let start (row: int[]) =
        Convert.ToString(row[..9] |> Array.fold (fun bits chip -> 2 * bits + chip) 0, 8)

    let starts = Members.rows "gps-l1ca prn=[1,2,3,4,5,10,32,33]" |> Array.map start
    Assert.Equal<string>([| "1440"; "1620"; "1710"; "1744"; "1133"; "1504"; "1712"; "1745" |], starts)

[<Fact>]
let ``PRN 34 and 37 share a code`` () =
    let _, verdict = List.exactlyOne (Members.verdicts "gps-l1ca prn=[34,37]")
    Assert.Equal(Some 1023.0, verdict.Peak)

/// IS-GPS-705 lists the state of XB at the first chip, with the output stage last. XA starts with thirteen ones.
[<Theory>]
[<InlineData("gps-l5i prn=[1]", "0101011100100")>]
[<InlineData("gps-l5q prn=[1]", "1001011001100")>]
[<InlineData("gps-l5i prn=[2]", "1100000110101")>]
let ``the L5 codes start from the standard's states`` (words: string) (state: string) =
    let row = (Members.rows words)[0]
    Assert.Equal<int>(Table.digits state |> Array.rev |> Array.map ((^^^) 1), row[..12])

[<Fact>]
let ``the peak claimed for L5 is attained`` () =
    Assert.Equal(492.0, Members.peak (Members.set "gps-l5i") (Region.periodic 10230 1))

[<Fact>]
let ``set A gives root 56 eighteen shifts and root 129 none`` () =
    Assert.Equal<int>([ 0..45..765 ], Prach.shifts 839 15 1 56)
    Assert.Empty(Prach.shifts 839 15 1 129)
    Assert.Equal((56, 0), (Prach.preambles 839 0 15 1)[0])

[<Theory>]
[<InlineData("A", "1")>]
[<InlineData("b", "2")>]
[<InlineData("none,A,B", "0..2")>]
let ``a restricted set may be named by its letter`` (words: string) (numbers: string) =
    let arguments (restricted: string) =
        Members.sweep $"prach N=839 root=22 Ncs=15 restricted={restricted}"
        |> List.map _.Arguments

    Assert.NotEmpty(arguments words)
    Assert.True((arguments numbers = arguments words))

[<Fact>]
let ``the logical index wraps around`` () =
    let expected = Members.rows "zadoff-chu-roots N=839 roots=[610,129,710]"
    Assert.Equal<int[]>(expected, (Members.rows "prach N=839 root=837 Ncs=0")[..2])

[<Fact>]
let ``a preamble is its root turned left`` () =
    Assert.Equal<int>(
        (Members.rows "zadoff-chu N=839 u=129 shift=26")[0],
        (Members.rows "prach N=839 root=0 Ncs=13")[2]
    )

[<Theory; InlineData(139); InlineData(571); InlineData(839); InlineData(1151)>]
let ``the logical order holds every root once`` (n: int) =
    Assert.Equal<int>([ 1 .. n - 1 ], List.init (n - 1) (Prach.physicalRoot n) |> List.sort)

/// The purpose of the restricted sets: no window meets another, or the image of one under a Doppler shift.
[<Theory; InlineData(1); InlineData(2)>]
let ``the windows of a restricted set and their Doppler images never overlap`` (restricted: int) =
    for spacing in Prach.spacings 839 restricted do
        Assert.Equal(64, (Prach.preambles 839 837 spacing restricted).Length)

        for root in 1..838 do
            let step = int (Integers.inverseMod (int64 root) 839L).Value

            let starts =
                [ for shift in Prach.shifts 839 spacing restricted root do
                      for bins in -restricted .. restricted -> (shift + (bins + 839) * step) % 839 ]
                |> List.sort

            let gaps = starts @ List.truncate 1 (List.map ((+) 839) starts) |> List.pairwise
            Assert.True(gaps |> List.forall (fun (a, b) -> b - a >= spacing), $"Ncs={spacing}, root {root}")

[<Fact>]
let ``low-PAPR sequences follow the formulas of section 5.2.2`` () =
    let assertPhases (words: string) (halfTurns: int -> float) =
        for t, z in Array.indexed (SequenceSet.values (Members.set words) 0) do
            Assert.True((z - Numerics.Complex.FromPolarCoordinates(1.0, Math.PI * halfTurns t)).Magnitude < 1e-9, words)

    assertPhases "low-papr M=6 u=0" (fun t -> float (Array.item t [| -3; -1; 3; 3; -1; -3 |]) / 4.0)
    assertPhases "low-papr M=30 u=4 shift=5" (fun t -> 5.0 * float t / 6.0 - 5.0 * float ((t + 1) * (t + 2)) / 31.0)

    for u in 0..29 do
        for v in 0..1 do
            let bar = 113.0 * float (u + 1) / 31.0
            let q = floor (bar + 0.5) + float v * (-1.0) ** floor (2.0 * bar)
            assertPhases $"low-papr M=120 u={u} v={v}" (fun t -> -q * float (t % 113 * (t % 113 + 1)) / 113.0)

[<Fact>]
let ``the synchronisation signals start from the standard's states, and their zones are sharp`` () =
    let primary, secondary = Members.set "nr-pss", Members.set "nr-sss"
    Assert.Equal<int>(Table.digits "01101111001110", (SequenceSet.exponents primary 0)[..13])
    Assert.Equal<int>(Table.digits "00000000001000", (SequenceSet.exponents secondary 0)[..13])
    Assert.Equal(127.0, Members.peak primary (Region.periodic 42 1))
    Assert.Equal(127.0, Members.peak secondary (Region.periodic 6 1))
