module Sidelobe.Core.Tests.VersionTests

open System.Threading
open Xunit
open Sidelobe.Core.Methods
open Sidelobe.Core.Jobs
open Sidelobe.Core.Tests.Requests

let private passes (subject: string) =
    let request = verify subject []

    (Subjects.resolve request (fun _ -> [||])).Item 0L
    |> Result.defaultWith failwith
    |> Questions.ofInstance request
    |> Seq.collect (fun question -> Inquiry.forecast (question.Inquire()))
    |> List.ofSeq

/// A resumed job merges stored findings with new ones. Had the cuts or the hash of a row changed under one version,
/// it could miss a shard or a pair and say `holds`. So a new value here needs a new `Plan.Version`.
[<Fact>]
let ``Shards and fingerprints are those of this version of plans`` () =
    let cuts =
        [ "laz-c p=211"; "gold n=9"; "zadoff-chu-roots N=839"; "zcz-block p=3 m=[3,3]" ]
        |> List.collect passes
        |> List.map (fun pass -> $"{pass.Method} {pass.Shards}")

    let rotations =
        passes "laz-c p=7" |> List.find (fun pass -> pass.Method = "rotations")

    let print = (Pass.run CancellationToken.None rotations).Parts[0L][0..3]
    Assert.Equal(("0.1.1", 3), (Records.Version, Plan.Version))
    Assert.Equal<int64[]>([| -4245418829310757376L; 4668869920989466635L; 1L; 42L |], print)

    Assert.Equal(
        "columns 3, columns 3, columns 3, rotations 1, transform 4, chirp 1, chirp 10, screen 2, transform 1",
        String.concat ", " cuts
    )
