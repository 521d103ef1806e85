namespace Sidelobe.Core.Language

open System
open Sidelobe.Core

/// Pieces of messages about what a user typed.
[<RequireQualifiedAccess>]
module internal Wording =
    [<Literal>]
    let private Shown = 80

    /// The text without characters that a terminal would act on.
    let printable (text: string) : string =
        text |> String.map (fun c -> if Char.IsControl c then ' ' else c)

    let shorten (text: string) : string =
        printable (if text.Length > Shown then text.Substring(0, Shown) + "..." else text)

    let quote (text: string) : string = "'" + shorten text + "'"

    /// Insertions, deletions, changes and swaps of neighbours that turn one word into the other.
    let distance (a: string) (b: string) : int =
        let d = Array2D.init (a.Length + 1) (b.Length + 1) max

        for i in 1 .. a.Length do
            for j in 1 .. b.Length do
                let change = if a[i - 1] = b[j - 1] then 0 else 1
                d[i, j] <- min (min d[i - 1, j] d[i, j - 1] + 1) (d[i - 1, j - 1] + change)

                if i > 1 && j > 1 && a[i - 1] = b[j - 2] && a[i - 2] = b[j - 1] then
                    d[i, j] <- min d[i, j] (d[i - 2, j - 2] + 1)

        d[a.Length, b.Length]

    /// The known word that was most likely meant, if any is close.
    let nearest (word: string) (known: string seq) : string option =
        let typed = (shorten word).ToLowerInvariant()

        let score (candidate: string) =
            let lower = candidate.ToLowerInvariant()
            let edits = distance typed lower

            if edits < typed.Length && edits <= max 1 (typed.Length / 3) then
                Some(edits, candidate)
            elif typed.Length >= 2 && lower.Contains typed then
                Some(Shown + edits, candidate)
            elif lower.Length >= 3 && typed.Contains lower then
                Some(Shown + edits, candidate)
            else
                None

        known |> Seq.choose score |> Seq.sortBy fst |> Seq.tryHead |> Option.map snd

    /// Says that a word is unknown, with the nearest known one, or else with all of them.
    let unknown (kind: string) (word: string) (known: string list) : string =
        match nearest word known with
        | Some meant -> $"unknown {kind} {quote word}; did you mean {quote meant}?"
        | None when known.IsEmpty -> $"unknown {kind} {quote word}; there are none here"
        | None -> $"""unknown {kind} {quote word}; expected one of {String.Join(", ", known)}"""

    /// A value as it would be typed.
    let value (value: Value) : string =
        match value with
        | Scalar x -> string x
        | Vector xs -> "[" + String.Join(",", xs) + "]"

    /// Arguments as they would be typed, one word each.
    let arguments (arguments: (string * Value) list) : string list =
        arguments |> List.map (fun (name, x) -> name + "=" + value x)

    /// Adds the arguments to a fault, since in a sweep nothing else says which set has it.
    let blaming (chosen: (string * Value) list) (compute: unit -> 'a) : 'a =
        try
            compute ()
        with :? BadInputException as error when not chosen.IsEmpty ->
            badInput $"""{error.Message}, for {shorten (String.Join(" ", arguments chosen))}"""
