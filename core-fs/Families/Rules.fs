namespace Sidelobe.Core.Families

open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// Chains rules, stopping at the first that is broken.
type internal RulesBuilder() =
    member inline _.Bind(rule: Result<'a, string>, [<InlineIfLambda>] rest: 'a -> Result<'b, string>) =
        match rule with
        | Ok value -> rest value
        | Error broken -> Error broken

    member inline _.Return(value: 'a) : Result<'a, string> = Ok value
    member inline _.ReturnFrom(result: Result<'a, string>) = result

/// The rules and limits that families share. A broken rule is an `Error`, which a sweep skips; a broken limit is bad
/// input.
[<AutoOpen>]
module internal Rules =
    let rules = RulesBuilder()

    let inline require (holds: bool) ([<InlineIfLambda>] broken: unit -> string) : Result<unit, string> =
        if holds then Ok() else Error(broken ())

    let tryScalar (name: string) (arguments: Arguments) : int64 option =
        match arguments.TryFind name with
        | Some(Scalar value) -> Some value
        | _ -> None

    let tryVector (name: string) (arguments: Arguments) : int64[] option =
        match arguments.TryFind name with
        | Some(Vector values) -> Some values
        | _ -> None

    let scalar (name: string) (arguments: Arguments) : int64 =
        tryScalar name arguments
        |> Option.defaultWith (fun () -> badInput $"{name} is missing: it takes one number.")

    let vector (name: string) (arguments: Arguments) : int64[] =
        tryVector name arguments
        |> Option.defaultWith (fun () -> badInput $"{name} is missing: it takes a vector.")

    let scalarOr (name: string) (fallback: int64) (arguments: Arguments) : int64 =
        defaultArg (tryScalar name arguments) fallback

    let ofInt (value: int) : Value = Scalar(int64 value)
    let ofInts (values: int[]) : Value = Vector(Array.map int64 values)

    /// A vector as it is typed, cut short if it is long.
    let show (values: int64[]) : string =
        let shown = values |> Seq.truncate 24 |> Seq.map string |> String.concat ","
        if values.Length > 24 then $"[{shown},...]" else $"[{shown}]"

    let atLeast (least: int64) (name: string) (value: int64) : Result<int64, string> =
        if value >= least then
            Ok value
        else
            Error $"{name} must be at least {least}, got {value}"

    let within (least: int) (most: int) (name: string) (value: int64) : Result<int, string> =
        if value >= int64 least && value <= int64 most then
            Ok(int value)
        else
            Error $"{name} must be in {least}..{most}, got {value}"

    let oneOf (valid: int list) (name: string) (value: int64) : Result<int, string> =
        if valid |> List.exists (fun v -> int64 v = value) then
            Ok(int value)
        else
            let listed = valid |> List.map string |> String.concat ", "
            Error $"{name} must be one of {listed}, got {value}"

    let prime (least: int64) (name: string) (value: int64) : Result<int64, string> =
        if value >= least && Integers.isPrime value then Ok value
        elif least = 2L then Error $"{name} must be a prime, got {value}"
        elif least = 3L then Error $"{name} must be an odd prime, got {value}"
        else Error $"{name} must be a prime of at least {least}, got {value}"

    /// A value in 1 .. modulus - 1 that is coprime to the modulus.
    let coprime (modulusName: string) (modulus: int) (name: string) (value: int64) : Result<int, string> =
        within 1 (modulus - 1) name value
        |> Result.bind (fun unit ->
            match Integers.gcd value (int64 modulus) with
            | 1L -> Ok unit
            | factor ->
                let got = $"got {name}={value} and {modulusName}={modulus}"
                Error $"{name} and {modulusName} share the factor {factor}, but must be coprime: {got}")

    let counted (count: int) (name: string) (values: int64[]) : Result<int64[], string> =
        if values.Length = count then
            Ok values
        else
            let entries = if count = 1 then "1 entry" else $"{count} entries"
            Error $"{name} must have {entries}, got {values.Length}: {show values}"

    let allWithin (least: int) (most: int) (name: string) (values: int64[]) : Result<int[], string> =
        match values |> Array.tryFind (fun v -> v < int64 least || v > int64 most) with
        | Some value -> Error $"each entry of {name} must be in {least}..{most}, got {value}"
        | None -> Ok(Array.map int values)

    /// A vector of `count` residues, all zero by default.
    let residues (count: int) (modulus: int) (name: string) (arguments: Arguments) : Result<int[], string> =
        match tryVector name arguments with
        | None -> Ok(Array.zeroCreate count)
        | Some values -> counted count name values |> Result.bind (allWithin 0 (modulus - 1) name)

    /// One or more entries, no two of them equal.
    let different (name: string) (values: int[]) : Result<int[], string> =
        let seen = System.Collections.Generic.HashSet values.Length

        match values |> Array.tryFind (seen.Add >> not) with
        | Some value -> Error $"the entries of {name} must differ, got {value} twice"
        | None when values.Length = 0 -> Error $"{name} must have at least one entry, got []"
        | None -> Ok values

    let permutation (count: int) (name: string) (values: int64[]) : Result<int[], string> =
        counted count name values
        |> Result.bind (allWithin 0 (count - 1) name)
        |> Result.bind (different name)

    /// Sizes are worked out in floating point, which is exact up to the limits and cannot overflow past them.
    let private limited (what: string) (limit: int64) (value: float) : unit =
        if value > float limit then
            let got = if value < 1e15 then string (int64 value) else "more than 10^15"
            badInput $"the {what} must be at most {limit}, got {got}"

    let checkedLength (formula: string) (length: float) : int =
        if length > float Limits.Length then
            limited $"length {formula}" (int64 Limits.Length) length

        int length

    /// The argument N, where that is the length.
    let lengthFrom (least: int64) (arguments: Arguments) : Result<int, string> =
        atLeast least "N" (scalar "N" arguments)
        |> Result.map (float >> checkedLength "N")

    let checkedSize (length: int) (size: float) : int =
        limited "number of sequences" (int64 Limits.Size) size
        limited "number of entries in the set" Limits.Entries (size * float length)
        int size

[<RequireQualifiedAccess>]
module internal Parameter =
    let scalar (name: string) (summary: string) : Parameter =
        { Name = name
          Summary = summary
          IsVector = false
          Optional = false
          Words = []
          Domain = None }

    let vector (name: string) (summary: string) : Parameter =
        { scalar name summary with IsVector = true }

    let optional (parameter: Parameter) : Parameter = { parameter with Optional = true }

    let spelled (words: (string * int64) list) (parameter: Parameter) : Parameter = { parameter with Words = words }

    let over (domain: Arguments -> Result<Domain, string>) (parameter: Parameter) : Parameter =
        { parameter with Domain = Some domain }

    /// Gives the parameter the same candidates whatever comes before it.
    let among (values: int list) (parameter: Parameter) : Parameter =
        parameter |> over (fun _ -> Ok(Domain.listed ofInt (List.toArray values)))

[<RequireQualifiedAccess>]
module internal Member =
    let create (arguments: (string * Value) list) (claims: string list) (set: SequenceSet) : Member =
        { Arguments = arguments; Set = set; Claims = claims; Named = [] }

/// The residues in 1 .. n-1 that are coprime to n, in rising order, without a table of them.
[<RequireQualifiedAccess>]
module internal Units =
    /// The function from i to the i-th unit: bisection on their count, which inclusion and exclusion gives.
    let item (n: int) : int -> int =
        let signedDivisors =
            Integers.primesOf (int64 n)
            |> Seq.fold (fun found p -> Array.append found (found |> Array.map (fun d -> -d * int p))) [| 1 |]

        let rec search (index: int) (low: int) (high: int) =
            let middle = (low + high) / 2

            if low = high then
                low
            elif signedDivisors |> Array.sumBy (fun d -> middle / d) > index then
                search index low middle
            else
                search index (middle + 1) high

        fun index -> search index 1 (n - 1)

    let domain (n: int) : Domain =
        let item = item n

        { Count = bigint (Integers.totient (int64 n))
          Item = fun i -> ofInt (item (int i)) }
