module Sidelobe.Core.Tests.Families.ConstructionsTests

open System
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Families
open Sidelobe.Core.Tests

let private hasZone (delays: int) (dopplers: int) (set: SequenceSet) =
    (Decide.claim set (Zero(Region.periodic delays dopplers))).Ruling = Holds

[<Fact>]
let ``modulation multiplies the carrier by each modulator, repeated`` () =
    let carrier = SequenceData.FromExponents(3, [| [| 0; 1; 2; 2 |] |])

    let result =
        Construct.Modulate(carrier, SequenceData.FromExponents(2, [| [| 0; 0 |]; [| 0; 1 |] |])).Set

    Assert.Equal(Some 6, SequenceSet.alphabet result)
    Assert.Equal<int[]>([| [| 0; 2; 4; 4 |]; [| 0; 5; 4; 1 |] |], Sets.rows result)

[<Theory; InlineData(8, 3); InlineData(4, 1); InlineData(16, 5); InlineData(2, 1)>]
let ``Theorem 1 turns Walsh functions into a zero ambiguity zone`` (n: int) (k: int) =
    let result =
        Construct.ZeroAmbiguityZone(SequenceData(Members.set "walsh N=16"), n, k).Set

    Assert.Equal((16, 16 * n), (result.Size, result.Length))
    Assert.True(hasZone (n / k) k result)

[<Fact>]
let ``Theorem 1 with the DFT matrix is zaz-a with the identity`` () =
    let matrix =
        SequenceSet.ofExponents 5 (Array.init 5 (fun n -> Array.init 5 ((*) n)))

    let expected = Members.rows "zaz-a M=1 N=5 K=2 sigma=[0..4]"
    Assert.Equal<int[]>(expected, Sets.rows (Constructions.zeroAmbiguityZone 5 2 matrix))

[<Fact>]
let ``repetition adds exactly its Doppler width`` () =
    let repeated =
        Construct.Repeat(SequenceData(Members.set "zaz-a M=1 N=5 K=1"), 3).Set

    Assert.True(hasZone 5 3 repeated)
    Assert.False(hasZone 5 4 repeated)

[<Fact>]
let ``repetition and padding keep every kind of entry`` () =
    let random = Random 4

    for set in Members.set "bjorck p=5" :: List.init 20 (fun _ -> Sets.exact random 2 5) do
        let last = set.Size - 1
        let row = SequenceSet.values set last
        Assert.True((Array.concat [ row; row; row ] = SequenceSet.values (Constructions.repeat 3 set) last))

        if not set.Entries.IsPolyphase then
            let padded = row |> Array.collect (fun z -> [| z; Numerics.Complex.Zero |])
            Assert.True((padded = SequenceSet.values (Construct.ZeroPad(SequenceData set, 2)).Set last))

[<Fact>]
let ``a bad argument gives its name, the rule and the value`` () =
    let message (make: unit -> SequenceSet) =
        Assert.Throws<BadInputException>(fun () -> make () |> ignore).Message

    let walsh, twins =
        Members.set "walsh N=4", SequenceSet.ofExponents 2 [| [| 0; 1 |]; [| 0; 1 |] |]

    Assert.Contains("rows 0 and 1", message (fun () -> Constructions.zeroAmbiguityZone 2 1 twins))
    Assert.Contains("share the factor 2", message (fun () -> Constructions.zeroAmbiguityZone 4 2 walsh))
    Assert.Contains("of the length 4, got 3", message (fun () -> Constructions.zeroAmbiguityZone 3 1 walsh))
    Assert.Contains("multiple of 4", message (fun () -> Constructions.modulate (Members.set "barker N=7") walsh))
    Assert.Contains("times must be from 1", message (fun () -> Constructions.repeat 0 walsh))
    Assert.Contains("at most 67108864", message (fun () -> Constructions.repeat Limits.Length walsh))
    Assert.Contains("a set of values", message (fun () -> Constructions.zeroPad 2 walsh))
