namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Families

/// A member of a built-in family, as it is named on the command line.
type internal Subject =
    { Family: string
      Scalars: (string * int) list
      Vectors: (string * int list) list }

    member subject.Item(name: string) : int =
        List.find (fst >> (=) name) subject.Scalars |> snd

    member subject.Vector(name: string) : int list =
        List.find (fst >> (=) name) subject.Vectors |> snd

    member subject.Set: SequenceSet =
        let arguments =
            [ for name, value in subject.Scalars -> name, Scalar(int64 value)
              for name, values in subject.Vectors -> name, Vector [| for value in values -> int64 value |] ]

        (Catalogue.build subject.Family arguments).Set

    override subject.ToString() : string =
        [ yield subject.Family
          for name, value in subject.Scalars -> $"{name}={value}"
          for name, values in subject.Vectors -> $"'{name}=[" + String.concat "," (List.map string values) + "]'" ]
        |> String.concat " "

/// What the four audits share: small cases to try, and exact questions about them.
[<RequireQualifiedAccess>]
module internal Exact =
    let subject (family: string) (scalars: (string * int) list) (vectors: (string * int list) list) : Subject =
        { Family = family; Scalars = scalars; Vectors = vectors }

    /// Every list with one entry below each radix, in dictionary order.
    let tuples (radices: int list) : int list list =
        List.foldBack (fun radix rests -> List.allPairs [ 0 .. radix - 1 ] rests |> List.map List.Cons) radices [ [] ]

    let words (alphabet: int) (length: int) : int list list = tuples (List.replicate length alphabet)

    /// In dictionary order.
    let rec permutations (items: int list) : int list list =
        if items.IsEmpty then
            [ [] ]
        else
            [ for first in items do
                  for rest in permutations (List.except [ first ] items) -> first :: rest ]

    let gcd (a: int) (b: int) : int = int (Integers.gcd (int64 a) (int64 b))

    let units (n: int) : int list =
        [ 1 .. n - 1 ] |> List.filter (fun u -> gcd u n = 1)

    let primes (least: int) (most: int) : int list =
        [ least..most ] |> List.filter (int64 >> Integers.isPrime)

    let divisors (n: int) : int list =
        [ for d in Integers.divisors (int64 n) -> int d ]

    let root (order: int) (k: int) : RootSum = RootSum.root (int64 order) (int64 k)

    let integer (value: int) : RootSum = RootSum.ofInteger (bigint value)

    let roots (order: int) (exponents: int seq) : RootSum =
        RootSum.ofExponents (int64 order) [| for e in exponents -> int64 e |]

    let product (factors: RootSum list) : RootSum = List.reduce RootSum.multiply factors

    let same (a: RootSum[]) (b: RootSum[]) : bool =
        a.Length = b.Length && Array.forall2 RootSum.equal a b

    /// The entry at any index of a periodic sequence.
    let at (sequence: 'a[]) (t: int) : 'a =
        sequence[Integers.wrap t sequence.Length]

    let text (value: RootSum) : string =
        RootSum.describe value
        |> Option.defaultWith (fun () -> $"a number of magnitude {RootSum.magnitude value}")

    let row (set: SequenceSet) (n: int) : RootSum[] =
        match SequenceSet.alphabet set with
        | Some q -> SequenceSet.exponents set n |> Array.map (root q)
        | None ->
            SequenceSet.gaussians set n
            ||> Array.map2 (fun re im -> RootSum.ofGaussian (bigint re) (bigint im))

    let exponents (set: SequenceSet) : int list list =
        List.init set.Size (SequenceSet.exponents set >> List.ofArray)

    let ofExponents (alphabet: int) (rows: int list list) : SequenceSet =
        SequenceSet.ofExponents alphabet [| for row in rows -> Array.ofList row |]

    /// Periodic AF(i, j; delay, doppler), by its definition.
    let cell (set: SequenceSet) (i: int, j: int) (delay: int, doppler: int) : RootSum =
        Correlation.cell set (Region.periodic 1 1) { I = i; J = j; Delay = delay; Doppler = doppler }

    /// Only a proof or a refutation will do: an undecided claim must not pass for a difference.
    let holds (claim: Claim) (set: SequenceSet) : bool =
        match (Decide.claim set claim).Ruling with
        | Holds -> true
        | Refuted -> false
        | Undecided cause -> invalidOp $"The audit could not decide a claim: {cause}"

    let hasZone (delays: int) (dopplers: int) (set: SequenceSet) : bool =
        holds (Zero(Region.periodic delays dopplers)) set

    let isPerfect (set: SequenceSet) : bool =
        holds (Zero { Region.periodic set.Length 1 with Pairs = Auto }) set
