namespace Sidelobe.Core.Methods

open System
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// What `Equivalence` needs of rows with amplitudes. A constant that takes one such row to another is the ratio of two
/// entries, so it is a positive rational times a root of unity of `Amplitudes.signedOrder`.
[<RequireQualifiedAccess>]
module internal WeightedEquivalence =
    /// A symbol for each entry that no constant factor changes: 0 for a zero, and otherwise a hash of its amplitude
    /// over the row's common factor, and of its turn from the previous entry that is not zero.
    let symbols (mix: int64 -> int64 -> int64) (length: int) (rows: WeightedRows) (n: int) (target: int64[]) : unit =
        let phases, amplitudes = Amplitudes.normalRow length rows n

        let common, order =
            Array.fold Integers.gcd 0L amplitudes, Amplitudes.signedOrder rows

        let places = Array.init length id |> Array.filter (fun t -> amplitudes[t] <> 0L)
        Array.Clear target

        for k, t in Array.indexed places do
            let turn = phases[t] - phases[places[(k + places.Length - 1) % places.Length]]
            target[t] <- mix (mix 1L (amplitudes[t] / common)) (Integers.modulo turn order) ||| 1L

    /// Whether row i is a nonzero constant times row j moved by the delay, from the entries themselves.
    let equivalent (length: int) (rows: WeightedRows) (i: int) (j: int) : int -> bool =
        let (e, a), (f, b) =
            Amplitudes.normalRow length rows i, Amplitudes.normalRow length rows j

        let order = Amplitudes.signedOrder rows

        fun delay ->
            let moved (t: int) = Integers.wrap (t + delay) length

            match Array.tryFindIndex ((<>) 0L) a with
            | None -> Array.forall ((=) 0L) b
            | Some p ->
                let agrees (t: int) =
                    bigint a[t] * bigint b[moved p] = bigint a[p] * bigint b[moved t]
                    && (a[t] = 0L || (e[t] + f[moved p] - e[p] - f[moved t]) % order = 0L)

                b[moved p] <> 0L && Seq.forall agrees (seq { 0 .. length - 1 })
