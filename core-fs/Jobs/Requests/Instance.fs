namespace Sidelobe.Core.Jobs

open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Language

/// One set of a request, reshaped, with what is asked of it.
[<NoComparison; NoEquality>]
type internal Instance =
    {
        LazyInput: Lazy<string>
        /// Text that is equal for two instances only if their sets are equal. It leaves out file names.
        Identity: string
        Arguments: (string * Value) list
        LazyRecipe: Lazy<Request> option
        Set: SequenceSet
        Provenance: Provenance
        /// The first row of an appended subject.
        Split: int option
        /// The claims to verify, clamped to the set; empty for an analysis.
        Statements: Assertion list
        /// What to analyse, or to draw.
        Survey: Survey
    }

    /// The hash of the subject's content. Only a record needs it.
    member this.Input: string = this.LazyInput.Value

    /// A request for this instance alone, where the subject's name and the arguments would not rebuild it.
    member this.Recipe: Request option = this.LazyRecipe |> Option.map _.Value

/// The candidates of a sweep, in order and at random access. One that breaks a rule gives the rule.
[<NoComparison; NoEquality>]
type internal Instances = { Count: int64; Item: int64 -> Result<Instance, string> }

[<RequireQualifiedAccess>]
module internal Instances =
    /// The first valid instance, which the caller knows to exist.
    let firstValid (instances: Instances) : Instance =
        seq { 0L .. instances.Count - 1L }
        |> Seq.pick (instances.Item >> Result.toOption)

    /// Each index below the count once: the two ends, then spread evenly by steps of the golden ratio.
    let scattered (count: int64) : int64 seq =
        let inner = count - 2L

        seq {
            yield!
                List.distinct [ count - 1L; 0L ]
                |> List.filter (fun index -> index >= 0L && index < count)

            if inner > 0L then
                let stride =
                    Seq.initInfinite (fun k -> int64 (0.6180339887 * float inner) + int64 k)
                    |> Seq.find (fun stride -> Algebra.Integers.gcd stride inner = 1L)

                for k in 0L .. inner - 1L do
                    1L + Algebra.Integers.mulMod k stride inner
        }
