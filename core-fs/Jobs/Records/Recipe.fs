namespace Sidelobe.Core.Jobs

open System
open Sidelobe.Core
open Sidelobe.Core.Language

/// How to name one instance again.
[<RequireQualifiedAccess>]
module internal Recipe =
    let parameters (arguments: (string * Value) list) : RecordParameter[] =
        [| for name, value in arguments ->
               match value with
               | Scalar x -> RecordParameter(name, [| x |], false)
               | Vector xs -> RecordParameter(name, Array.copy xs, true) |]

    /// The parameters as they would be typed, one word each.
    let parameterWords (parameters: RecordParameter seq) : string[] =
        [| for p in parameters -> p.Name + "=" + p.Text |]

    /// The words as one line for a POSIX shell.
    let join (words: string seq) : string =
        let quote (word: string) =
            if
                word <> ""
                && word
                   |> String.forall (fun c -> Char.IsAsciiLetterOrDigit c || "-_=.,/:+@".Contains c)
            then
                word
            else
                "'" + word.Replace("'", "'\\''") + "'"

        String.Join(" ", Seq.map quote words)

    let private ofSubject (subject: Subject) : string list =
        subject.Name :: List.ofArray subject.Arguments @ List.ofArray subject.Reading

    /// An option with its value, or nothing.
    let given (name: string) (value: string option) : string list =
        value |> Option.map (fun text -> [ name; text ]) |> Option.defaultValue []

    /// The words of those options of format 2 that describe the set, or of those that do not.
    let options (describesSet: bool) (request: Request) : string list =
        [ for option in RequestOption.all do
              let flag = "--" + option.Name

              if option.DescribesSet = describesSet then
                  match request.OptionWords.TryGetValue option.Name with
                  | true, [||] -> flag
                  | true, values -> yield! values |> Seq.collect (fun value -> [ flag; value ])
                  | _ -> ()

                  match request.OptionSubjects.TryGetValue option.Name with
                  | true, subject -> yield! [ flag; join (ofSubject subject) ]
                  | _ -> () ]

    /// The words of a command that name a request's sets.
    let ofRequest (request: Request) : string list =
        ofSubject request.Subject
        @ (if request.AsSet then [ "--as-set" ] else [])
        @ given "--take" (Option.ofObj request.Take)
        @ given "--with" (request.With |> Option.ofObj |> Option.map (ofSubject >> join))
        @ given "--code-size" (request.CodeSize |> Option.ofNullable |> Option.map string)
        @ options true request
        @ given "--seed" (if request.Seed = 0L then None else Some(string request.Seed))

    /// The words that name one set: its recipe, or without one the family and its arguments.
    let words (family: string) (arguments: string list) (recipe: Request option) : string list =
        recipe |> Option.map ofRequest |> Option.defaultValue (family :: arguments)
