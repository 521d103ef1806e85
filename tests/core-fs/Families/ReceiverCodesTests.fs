module Sidelobe.Core.Tests.Families.ReceiverCodesTests

open System
open System.Numerics
open System.Security.Cryptography
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Families
open Sidelobe.Core.Tests

let private hex (bits: int[]) : string =
    bits
    |> Array.chunkBySize 4
    |> Array.map (Array.fold (fun digit bit -> 2 * digit + bit) 0 >> _.ToString("X"))
    |> String.concat ""

/// The digests are the start of SHA-256 over every chip of every code, a byte each. PocketSDR and GNSS-DSP-tools both
/// give them. The peaks are NumPy's, on those codes.
[<Theory>]
[<InlineData("gps-l1cd prn=[1..210]", "FC0315", "F07479F0DABEE1B3", 446)>]
[<InlineData("gps-l1cp prn=[1..210]", "17D437", "178D4E82682A47B4", 446)>]
[<InlineData("gps-l2cm prn=[1..63,159..210]", "2BDE1E", "E1AF1097A382CDA7", 550)>]
[<InlineData("galileo-e5ai", "3CEA9D", "1D5D74064B45E55F", 532)>]
[<InlineData("galileo-e5aq", "515537", "92F3C05A27CA4B26", 502)>]
[<InlineData("beidou-b1i", "65B6CD", "10267957569FAD2B", 210)>]
[<InlineData("beidou-b1cd", "AFF64E", "F16D89FDF5CEE54E", 442)>]
[<InlineData("beidou-b1cp", "E77DEE", "F1C78842A4B18246", 434)>]
let ``satellite codes equal those of two receivers`` (words: string) (start: string) (digest: string) (peak: int) =
    let rows = Members.rows words
    Assert.Equal(start, hex (Array.take 24 rows[0]))
    Assert.StartsWith(digest, rows |> Array.collect (Array.map byte) |> SHA256.HashData |> Convert.ToHexString)
    Assert.Equal<string>([ $"peak(L) <= {peak}" ], (Catalogue.tryFind (words.Split(' ')[0])).Value.Claims)

/// From python_5gtoolbox; srsRAN gives the same.
[<Theory>]
[<InlineData(0, "021A127A25950356")>]
[<InlineData(1, "028303742B9AFDE2")>]
[<InlineData(305419896, "D2E1DE794FEF0B70")>]
[<InlineData(2147483647, "FD0BF38E2E60578E")>]
let ``the pseudo-random sequence starts as in other implementations`` (cinit: int) (start: string) =
    Assert.Equal(start, hex (Array.exactlyOne (Members.rows $"nr-prbs cinit={cinit} length=64")))

/// The tables of armaank/IEEE802.11ad, with bit 1 for -1.
[<Theory>]
[<InlineData(32, "05C636F5", "FA3936F5")>]
[<InlineData(64, "D727D7D8D7272827", "28D82827D7272827")>]
[<InlineData(128, "3FA630A9C05930A93FA630A93FA6CF56", "C059CF563FA6CF563FA630A93FA6CF56")>]
let ``the recursion gives the tabulated Ga and Gb`` (n: int) (a: string) (b: string) =
    Assert.Equal<string>([| a; b |], Members.rows $"wifi-golay N={n}" |> Array.map hex)

/// Entries 1, 30 and 31 of OpenAirInterface's 16-bit tables. The last two lie on either side of the gap.
[<Theory>]
[<InlineData(0, -26120, -19785, -32402, 4883)>]
[<InlineData(1, -31754, -8086, 31311, -9659)>]
[<InlineData(2, -31754, 8085, 31311, 9658)>]
let ``the LTE sequences agree with a fixed-point table`` (sector: int) (re: int) (im: int) (re30: int) (im30: int) =
    let row = SequenceSet.values (Members.set "lte-pss") sector

    for t, expected in [ 1, Complex(re, im); 30, Complex(re30, im30); 31, Complex(re30, im30) ] do
        Assert.InRange((32767.0 * row[t] - expected).Magnitude, 0.0, 1.5)

[<Theory>]
[<InlineData("p3 N=5", 0)>]
[<InlineData("p3 N=100", 0)>]
[<InlineData("p4 N=7", 1)>]
[<InlineData("p4 N=100", 1)>]
let ``P3 and P4 follow their phases`` (words: string) (centred: int) =
    let row = SequenceSet.values (Members.set words) 0

    for t in 0 .. row.Length - 1 do
        let phase = Math.PI * (float (t * t) / float row.Length - float (centred * t))
        Assert.InRange((row[t] - Complex.FromPolarCoordinates(1.0, phase)).Magnitude, 0.0, 1e-12)

[<Theory>]
[<InlineData("lte-pss")>]
[<InlineData("uwb-preamble index=all")>]
[<InlineData("wifi-golay N=all")>]
[<InlineData("p3 N=2..9")>]
[<InlineData("p4 N=2..9")>]
[<InlineData("beidou-b1i")>]
[<InlineData("m-sequence poly=0x25 state=[0,0,1,0,0] length=31")>]
let ``own claims hold`` (words: string) = Members.assertHolds words

[<Theory>]
[<InlineData("poly=0x25")>]
[<InlineData("poly=0o45")>]
[<InlineData("n=5 poly=0b100101")>]
[<InlineData("poly=1+x**2+X^5")>]
[<InlineData("poly=x^5+x^2+1 state=[1,1,1,1,1] length=31")>]
let ``every spelling of an m-sequence has one identity`` (words: string) =
    Assert.Equal("m-sequence p=2 n=5 poly=[1,0,1,0,0,1]", (Members.only $"m-sequence {words}").Identity)

[<Fact>]
let ``a register of degree 31 gives a row that is cut short, without a claim`` () =
    let words =
        "m-sequence poly=x^31+x^3+1 length=1664 state=[1"
        + String.replicate 30 ",0"
        + "]"

    Assert.Equal("021A127A25950356", hex (Array.skip 1600 (Array.exactlyOne (Members.rows words))))
    Assert.Contains("makes no claims", Members.refusal words)

[<Fact>]
let ``a register of any polynomial runs by the recurrence that is spelled out`` () =
    Assert.Equal<int>(Table.digits "101220", Array.head (Members.rows "lfsr p=3 poly=x^2+x+2 state=[1,0] length=6"))
    Assert.Equal("x^2 + x + 2, that is x(t+2) = 2 x(t+1) + x(t) modulo 3", Recurrences.spell 3L [| 2L; 1L; 1L |])

[<Theory>]
[<InlineData("m-sequence", "needs n, or a whole polynomial")>]
[<InlineData("m-sequence poly=37", "needs n, or a whole polynomial")>]
[<InlineData("m-sequence poly=0x12", "it is x^4 + x, and a polynomial is written with its constant term")>]
[<InlineData("m-sequence poly=0x2g", "'g' among its digits")>]
[<InlineData("m-sequence poly=x^2-x+1", "got the term 'x^2-x'")>]
[<InlineData("m-sequence poly=x^2+x^2+1", "the power 2 twice")>]
[<InlineData("m-sequence poly=x^31+x^3+1", "length= gives the start")>]
[<InlineData("m-sequence n=3 state=[0,0,0]", "not be all zeros")>]
[<InlineData("m-sequence n=3 state=[1,0]", "must have 3 entries")>]
[<InlineData("m-sequence n=63 length=9", "at most 2^62")>]
[<InlineData("gps-l2cm prn=64", "1..63 or 159..210, got 64")>]
[<InlineData("uwb-preamble index=[8,9]", "whose lengths differ")>]
let ``a broken rule says what would be valid`` (words: string) (expected: string) =
    Assert.Contains(expected, Members.refusal words)

[<Fact>]
let ``a revision enters an identity only after the first, also through an ingredient`` () =
    let text = Input(Text.Encoding.UTF8.GetBytes(Texts.example "cut-gold"))

    let identities (subject: Subject) =
        let source = Jobs.Source.load (fun _ -> text.Bytes) 0L subject

        [ for revisions in [ [ "gold", 1; "weil", 2 ]; [ "gold", 2 ] ] -> Jobs.Source.identity (Map revisions) source ]

    Assert.Equal<string>([ "gold"; "gold revision 2" ], identities (Subject("gold", [| "n=5" |])))

    Assert.Equal<string>(
        [ text.Hash; text.Hash + " gold revision 2" ],
        identities (Subject("cut-gold.toml", [| "K=2" |], Kind = SubjectKind.Definition, Content = text.Hash))
    )
