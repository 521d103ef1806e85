module Sidelobe.Core.Tests.Families.TianTests

open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Families
open Sidelobe.Core.Language
open Sidelobe.Core.Tests

let private assertFollows (words: string) (q: int) (entry: int -> int -> int) =
    let set = Members.set words
    Assert.Equal(Some q, SequenceSet.alphabet set)
    Assert.Equal<int[]>(Array.init set.Size (fun n -> Array.init set.Length (fun t -> entry n t % q)), Sets.rows set)

[<Theory; InlineData(1, 13, 3); InlineData(4, 6, 5); InlineData(7, 5, 2); InlineData(3, 2, 1)>]
let ``zaz-a follows eq. 21`` (m: int) (n: int) (k: int) =
    let q = int (Integers.lcm (int64 m) (int64 n))

    let sigma j =
        if j = n - 1 then n - 2
        elif j = n - 2 then n - 1
        else j

    assertFollows $"zaz-a M={m} N={n} K={k}" q (fun row t ->
        (k * (t / (m * n)) * (t % n) + row % n * sigma (t % n)) * (q / n)
        + row / n * (t / n % m) * (q / m))

[<Theory; InlineData(5, 4, 1); InlineData(2, 3, 2); InlineData(35, 6, 4); InlineData(1, 2, 1)>]
let ``zaz-b follows eq. 30`` (n: int) (k: int) (p: int) =
    let q = int (Integers.lcm (int64 n) (int64 (k * n + p)))

    assertFollows $"zaz-b N={n} K={k} P={p}" q (fun row t ->
        k * (t / n) * (t % n) % (k * n + p) * (q / (k * n + p))
        + row * (t % n) * (q / n))

[<Theory; InlineData(3, 2); InlineData(7, 3); InlineData(41, 6)>]
let ``laz-c follows eq. 38 with the least primitive root`` (p: int) (alpha: int) =
    assertFollows $"laz-c p={p}" p (fun row t ->
        t / (p - 1)
        * int (Integers.powMod (int64 alpha) (int64 (t % (p - 1))) (int64 p))
        + row * (t % (p - 1)))

[<Fact>]
let ``Example 3 comes out, from alpha or from pi`` () =
    let printed =
        "00001342213434214213 01231410220230444331 02411033232031124404 03141101244332304022 04321224201133034140"

    let expected = printed.Split ' ' |> Array.map Table.digits
    Assert.Equal<int[]>(expected, Members.rows "laz-c p=5 alpha=3")
    Assert.Equal<int[]>(expected, Members.rows "laz-c p=5 pi=[1,3,4,2]")

[<Theory>]
[<InlineData("zaz-a M=1..3 N=2,3,5,7 K=all")>]
[<InlineData("zaz-a M=1 N=13 K=3 sigma=[0,1,6,9,10,5,2,11,8,3,4,7,12]")>]
[<InlineData("zaz-b N=1..5 K=2..5 P=1")>]
[<InlineData("laz-c p=5..13 alpha=all")>]
[<InlineData("laz-c p=5 pi=all")>]
let ``own claims hold`` (words: string) = Members.assertHolds words

[<Theory>]
[<InlineData("zaz-a M=1 N=6 K=1 sigma=[0,1,2,5,4,3]", 3)>]
[<InlineData("zaz-b N=2 K=3 P=2", 1)>]
[<InlineData("laz-c p=3", 1)>]
let ``only distinctness fails in the known counterexamples`` (words: string) (partner: int) =
    let text, verdict =
        Members.verdicts words
        |> List.filter (fun (_, v) -> v.Ruling <> Holds)
        |> List.exactlyOne

    let cell = verdict.Witness.Value.Cell
    Assert.Equal(("distinct", 0, partner), (text, min cell.I cell.J, max cell.I cell.J))

[<Fact>]
let ``distinctness is claimed for exactly the permutations that are not affine`` () =
    let affine =
        Members.sweep "zaz-a M=1 N=5 K=1 sigma=all"
        |> List.filter (fun i -> i.Statements.Length = 1)

    Assert.Equal(5 * 4, affine.Length)

[<Fact>]
let ``the comb of zaz-b names every null of the spectrum`` () =
    let built =
        Catalogue.build "zaz-b" [ "N", Scalar 3L; "K", Scalar 4L; "P", Scalar 3L ]

    match built.Named with
    | [ "comb-spectrum", SpectralNull isNull ] ->
        for bin in 0 .. built.Set.Length - 1 do
            Assert.Equal(RootSum.isZero (Correlation.bin built.Set 1 bin), isNull bin)
    | _ -> Assert.Fail "Expected one spectral null."
