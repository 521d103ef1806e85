namespace Sidelobe.Core

open System
open System.Collections.Generic
open Sidelobe.Core.Language

/// Suggestions for mistyped names.
[<AbstractClass; Sealed>]
type Spelling =
    /// The candidate that was most likely meant, or null if none is close.
    static member Nearest(word: string, candidates: IEnumerable<string>) : string | null =
        ArgumentNullException.ThrowIfNull word
        ArgumentNullException.ThrowIfNull candidates
        Wording.nearest word candidates |> Option.toObj
