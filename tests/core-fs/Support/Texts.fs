/// Short ways to evaluate text, open subjects and look at refusals.
module internal Sidelobe.Core.Tests.Texts

open System
open System.IO
open System.Text
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language
open Sidelobe.Core.Jobs

let parse (names: string list) (text: string) : Expression =
    Parser.Read(Scope.ofNames names, Place.ofArgument "text" text, text, _.Expression())

/// Checks that the action is bad input, with this in its message.
let refuses (expected: string) (action: unit -> 'a) : unit =
    Assert.Contains(expected, Assert.Throws<BadInputException>(fun () -> action () |> ignore).Message)

let valid (instances: Instances) : Instance list =
    [ for index in 0L .. instances.Count - 1L do
          yield! Result.toList (instances.Item index) ]

let resolve (inputs: Input list) (request: Request) : Instances =
    Subjects.resolve request (Inputs.byHash inputs)

let example (name: string) : string =
    File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "examples", name + ".toml"))

/// A request about a definition, with its input.
let defined (text: string) (arguments: string) : Request * Input list =
    let input = Input(Encoding.UTF8.GetBytes text)
    let words = arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)
    Request(Subject("my.toml", words, Kind = SubjectKind.Definition, Content = input.Hash)), [ input ]

let definedSets (text: string) (arguments: string) : Instance list =
    let request, inputs = defined text arguments
    List.ofSeq (Subjects.sets request (Inputs.byHash inputs))
