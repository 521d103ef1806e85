/// Members of the built-in families, from the words that a user would type.
module Sidelobe.Core.Tests.Members

open Xunit
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Jobs

/// A family and its arguments.
let subject (words: string) : Subject =
    let parts = words.Split(' ', System.StringSplitOptions.RemoveEmptyEntries)
    Subject(parts[0], parts[1..])

/// The valid instances of a sweep.
let internal sweep (words: string) : Instance list =
    let all = Subjects.resolve (Request(subject words)) (fun _ -> [||])
    [ 0L .. all.Count - 1L ] |> List.choose (all.Item >> Result.toOption)

/// The one instance that the words name, whether or not it makes claims.
let internal only (words: string) : Instance =
    Subjects.sets (Request(subject words)) (fun _ -> [||]) |> Seq.exactlyOne

let set (words: string) : SequenceSet = (only words).Set

let rows (words: string) : int[][] =
    let set = set words
    Array.init set.Size (SequenceSet.exponents set)

/// Each of the own claims of each instance, with its verdict.
let verdicts (words: string) : (string * Verdict) list =
    [ for instance in sweep words do
          for statement in instance.Statements do
              statement.Text,
              Inquiry.run System.Threading.CancellationToken.None (statement.Inquire Effort.proof instance.Set) ]

let assertHolds (words: string) : unit =
    let all = verdicts words
    Assert.NotEmpty all
    Assert.Empty(all |> List.filter (fun (_, verdict) -> verdict.Ruling <> Holds))

/// The message that bad input gets.
let refusal (words: string) : string =
    Assert.Throws<BadInputException>(fun () -> sweep words |> ignore).Message

let peak (set: SequenceSet) (region: Region) : float =
    Decide.peak set region |> Option.fold (fun _ witness -> witness.Magnitude) 0.0
