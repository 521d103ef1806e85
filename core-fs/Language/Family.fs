namespace Sidelobe.Core.Language

open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// The value of a parameter.
type Value =
    | Scalar of int64
    | Vector of int64[]

/// Values by the names of their parameters.
type Arguments = Map<string, Value>

/// The candidates behind `all` and `random`, each once. The family's rules may still turn some down.
[<NoComparison; NoEquality>]
type Domain = { Count: bigint; Item: bigint -> Value }

[<NoComparison; NoEquality>]
type Parameter =
    {
        Name: string
        Summary: string
        IsVector: bool
        /// Whether it may be left out. `Family.Build` then supplies the default.
        Optional: bool
        /// Words that may be typed in place of some values, as in `restricted=A`.
        Words: (string * int64) list
        /// The candidates, given the arguments that were written for the parameters before this one, or the rule
        /// that those arguments break.
        Domain: (Arguments -> Result<Domain, string>) option
    }

/// One set of a family.
[<NoComparison; NoEquality>]
type Member =
    {
        /// Every argument that shapes the set, defaults included, in the order of the parameters.
        Arguments: (string * Value) list
        Set: SequenceSet
        /// The family's own claims, as a user would type them.
        Claims: string list
        /// Claims that only this family knows, such as `comb-spectrum`, by name.
        Named: (string * Claim) list
    }

/// A construction, built in or read from a definition file.
[<NoComparison; NoEquality>]
type Family =
    {
        Name: string
        Summary: string
        Formula: string
        Source: string
        Rules: string list
        /// The family's own claims, described for people.
        Claims: string list
        /// Arguments of a small valid member, as typed after the name.
        Example: string
        Parameters: Parameter list
        /// Checks the rules and returns a lazy set without computing its rows, or the broken rule with the value.
        /// It gets every required argument, each of the declared shape. Past a size limit it raises bad input.
        Build: Arguments -> Result<Member, string>
    }
