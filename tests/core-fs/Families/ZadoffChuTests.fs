module Sidelobe.Core.Tests.Families.ZadoffChuTests

open System.Numerics
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Families
open Sidelobe.Core.Tests

/// Eq. 8 in unbounded integers, as an exponent of the least alphabet.
let private printed (n: int) (u: int) (q: int64) (k: int64) : int =
    let twice = -bigint u * bigint k * (bigint k + bigint (n % 2) + 2I * bigint q)
    let order = bigint (2 * n)
    int ((twice % order + order) % order) / (1 + n % 2)

[<Fact>]
let ``rows follow eq. 8 on both sides of the vector width`` () =
    for n in 2..140 do
        let u, q, shift = n - 1, int64 (5 - 3 * n), int64 (n * n - 7)
        let row = (Members.rows $"zadoff-chu N={n} u={u} q={q} shift={shift}")[0]
        Assert.Equal<int>(Array.init n (fun t -> printed n u q (int64 t + shift)), row)

[<Theory; InlineData(1000003, 1000002); InlineData(4194304, 4194301)>]
let ``long rows stay exact`` (n: int) (u: int) =
    let row = (Members.rows $"zadoff-chu N={n} u={u} q={n - 1}")[0]

    for t in [ 0..9973 .. n - 1 ] @ [ n - 40 .. n - 1 ] do
        Assert.Equal(printed n u (int64 n - 1L) (int64 t), row[t])

[<Fact>]
let ``root 129 of length 839 starts as in LTE`` () =
    let set = Members.set "zadoff-chu N=839 u=129"
    Assert.Equal(Some 839, SequenceSet.alphabet set)
    Assert.Equal<int>([| 0; 710; 452; 65; 388; 582 |], (SequenceSet.exponents set 0)[..5])

[<Fact>]
let ``the closed form is the DFT by direct sums`` () =
    for n in 2..36 do
        for u in [ 1 .. n - 1 ] |> List.filter (fun u -> Integers.gcd (int64 u) (int64 n) = 1L) do
            let q, shift = int64 (u * u - 3), int64 (u + n / 3)
            let set = Members.set $"zadoff-chu N={n} u={u} q={q} shift={shift}"
            let spectrum = ZadoffChuSpectrum(n, u, q, shift)

            for bin in 0 .. n - 1 do
                let error = RootSum.toComplex (Correlation.bin set 0 bin) - spectrum.Value bin
                Assert.True(error.Magnitude < 1e-9, $"N={n} u={u} bin {bin}")

[<Fact>]
let ``the sum for N = 6 and u = 5 has the mended sign`` () =
    Assert.True((ZadoffChuSpectrum(6, 5).Value 0 - Complex(-sqrt 3.0, sqrt 3.0)).Magnitude < 1e-12)

[<Fact>]
let ``the closed form refuses a root that is no unit`` () =
    let refused =
        Assert.Throws<BadInputException>(fun () -> ZadoffChu.dft 15 3 0L 0L |> ignore)

    Assert.Contains("share the factor 3", refused.Message)

[<Theory>]
[<InlineData("zadoff-chu N=2..24 u=all q=0,3 shift=0,2")>]
[<InlineData("zadoff-chu N=1000003 u=1000002")>]
[<InlineData("zadoff-chu-roots N=2..32")>]
let ``own claims hold`` (words: string) = Members.assertHolds words

[<Fact>]
let ``the default roots are the units, rising`` () =
    let listed = Members.rows "zadoff-chu-roots N=30 roots=[1,7,11,13,17,19,23,29]"
    Assert.Equal<int[]>(listed, Members.rows "zadoff-chu-roots N=30")

[<Theory>]
[<InlineData("N=7 roots=[1,2]", 7)>]
[<InlineData("N=63 roots=[25,29]", 63)>]
[<InlineData("N=63 roots=[29,34]", 63)>]
[<InlineData("N=63 roots=[25,34]", 567)>]
let ``cross peaks have their known values`` (words: string) (square: int) =
    let set = Members.set $"zadoff-chu-roots {words}"
    Assert.Equal(sqrt (float square), Members.peak set { Region.periodic set.Length 1 with Pairs = Cross }, 6)

[<Fact>]
let ``the aperiodic peak of a perfect sequence is not zero`` () =
    let region = { Region.periodic 63 1 with Wrap = Wrap.Aperiodic }
    Assert.Equal(12.1134, Members.peak (Members.set "zadoff-chu N=63 u=29") region, 4)
