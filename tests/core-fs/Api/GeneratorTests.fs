module Sidelobe.Core.Tests.GeneratorTests

open Xunit
open Sidelobe.Core
open Sidelobe.Core.Tests.Requests
open Sidelobe.Core.Tests.Texts

[<Fact>]
let ``Each generated set comes with the words that give it alone`` () =
    let sets = Generator.Generate(verify "laz-c p=4..7" [], []) |> List.ofSeq
    Assert.Equal<string>([ "laz-c p=5 alpha=2"; "laz-c p=7 alpha=3" ], sets |> List.map (_.Words >> RecordCommand.Join))
    Assert.Equal((7, 42, "3"), (sets[1].Data.Size, sets[1].Data.Length, sets[1].Parameters[1].Text))

[<Fact>]
let ``A long sweep without a valid candidate is refused at its end`` () =
    refuses "none of the sweep's" (fun () -> Generator.Generate(verify "laz-c p=-30000..2" [], []) |> Seq.length)

[<Fact>]
let ``A record's command is quoted for a shell`` () =
    let request = verify "ccc p=2 m=[1]" [ "peak(L) <= 9" ]
    request.Take <- "0..1"
    request.With <- Subject("ccc", "p=2", "m=[1]")

    Assert.Equal(
        "sidelobe verify ccc p=2 'm=[1]' 'perm=[0]' 'linear=[0]' constant=0 --take 0..1 "
        + """--with 'ccc p=2 '\''m=[1]'\''' --claim 'peak(2) <= 9'""",
        RecordCommand.Line (records request).Head
    )

[<Fact>]
let ``A request's command has its sweep and its options`` () =
    let request = analyze "laz-c p=3..7" "p,2"
    request.Wrap <- Sequences.Wrap.Odd
    request.DopplerSteps <- 2
    Assert.Equal("sidelobe analyze laz-c p=3..7 --zone p,2 --odd --doppler-steps 2", RecordCommand.Line request)

[<Fact>]
let ``A definition is described like a built-in family`` () =
    let info = FamilyInfo.FromDefinition(example "golay-pair", "golay-pair.toml")

    let shown (p: FamilyParameter) =
        p.Name, p.IsVector, p.IsOptional, p.HasRange

    Assert.Equal("golay-pair", info.Name)

    Assert.Equal(
        [ "m", false, false, false; "pi", true, true, true; "g", true, true, true ],
        Seq.map shown info.Parameters
    )

    Assert.Contains("length = 2^m", info.Formula)
    refuses "did you mean 'laz-c'?" (fun () -> FamilyInfo.Find "lazc")
