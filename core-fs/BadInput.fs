namespace Sidelobe.Core

/// A fault in what the user gave. The message names the argument or place, the rule and the value.
type BadInputException(message: string) =
    inherit System.ArgumentException(message)

[<AutoOpen>]
module internal BadInput =
    let badInput (message: string) : 'a = raise (BadInputException message)
