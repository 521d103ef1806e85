namespace Sidelobe.Core

open System
open System.Collections.Generic

/// One parameter of a family.
[<Sealed>]
type FamilyParameter =
    member Name: string

    member Summary: string

    member IsVector: bool

    member IsOptional: bool

    /// Whether `all` and `random(n)` can sweep it.
    member HasRange: bool

/// What `sidelobe families` shows of a construction. A text that a definition leaves out is empty.
[<Sealed>]
type FamilyInfo =
    member Name: string

    member Summary: string

    member Formula: string

    member Source: string

    member Rules: IReadOnlyList<string>

    member Claims: IReadOnlyList<string>

    /// Arguments of a small valid member, as typed after the name.
    member Example: string

    member Parameters: IReadOnlyList<FamilyParameter>

    /// What a definition says that is allowed, but most likely a slip.
    member Notes: IReadOnlyList<string>

    /// The built-in families.
    static member All: IReadOnlyList<FamilyInfo>

    /// The built-in family with this name. Any other name is bad input, whose message suggests the nearest.
    static member Find: name: string -> FamilyInfo

    /// The polynomial of a member of `m-sequence` or `lfsr` with the recurrence that it stands for, since conventions
    /// differ. Null for any other subject.
    static member SpellPolynomial: subject: string * parameters: IEnumerable<RecordParameter> -> string | null

    /// The family that the text of a definition file describes. `fileName` is for messages.
    static member FromDefinition: text: string * fileName: string -> FamilyInfo
