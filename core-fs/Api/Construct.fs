namespace Sidelobe.Core

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Families

/// The constructions that make one set from another.
[<AbstractClass; Sealed>]
type Construct =
    /// The modulating framework (Tian et al., eq. 15): s_n(t) = carrier(t) b_n(t mod N), for one polyphase carrier
    /// whose length is a multiple of the length N of the polyphase modulators b.
    static member Modulate(carrier: SequenceData, modulators: SequenceData) : SequenceData =
        ArgumentNullException.ThrowIfNull(carrier, nameof carrier)
        ArgumentNullException.ThrowIfNull(modulators, nameof modulators)
        SequenceData(Constructions.modulate carrier.Set modulators.Set)

    /// Tian et al.'s Theorem 1: from orthogonal polyphase sequences of length M n, as many of length M n^2 with the
    /// zero ambiguity zone (floor(n/k), k). k is less than n and coprime to it.
    static member ZeroAmbiguityZone(orthogonal: SequenceData, n: int, k: int) : SequenceData =
        ArgumentNullException.ThrowIfNull(orthogonal, nameof orthogonal)
        SequenceData(Constructions.zeroAmbiguityZone n k orthogonal.Set)

    /// Each row written `times` times over (Tian et al., Corollary 3).
    static member Repeat(set: SequenceData, times: int) : SequenceData =
        ArgumentNullException.ThrowIfNull(set, nameof set)
        SequenceData(Constructions.repeat times set.Set)

    /// Each entry of a set of values followed by `factor - 1` zeros (Pei and Chang, IV.B).
    static member ZeroPad(set: SequenceData, factor: int) : SequenceData =
        ArgumentNullException.ThrowIfNull(set, nameof set)
        SequenceData(Constructions.zeroPad factor set.Set)

/// One of Pei and Chang's perfect sequences, as an element of their group.
[<Sealed>]
type PeiSequence private (signal: PeiSignal) =
    /// Takes a power of i and a shift for each divisor of the length, rising. A sign of -1 is two turns.
    new(length: int, turns: int[], shifts: int[]) =
        ArgumentNullException.ThrowIfNull(turns, nameof turns)
        ArgumentNullException.ThrowIfNull(shifts, nameof shifts)
        PeiSequence(Pei.signal length turns shifts)

    member private _.Signal: PeiSignal = signal
    member _.Length: int = signal.Length

    /// The turns, each in 0..3, in a new array.
    member _.GetTurns() : int[] = signal.Turns

    /// The shifts, each below the length over its divisor, in a new array.
    member _.GetShifts() : int[] = signal.Shifts

    /// The cyclic convolution of the two sequences, divided by the length.
    member _.Multiply(other: PeiSequence) : PeiSequence =
        ArgumentNullException.ThrowIfNull(other, nameof other)
        PeiSequence(Pei.multiply signal other.Signal)

    /// The inverse under `Multiply`.
    member _.Inverse() : PeiSequence = PeiSequence(Pei.inverse signal)

    /// The sequence times `factor`, with each entry followed by `factor - 1` zeros.
    member _.Pad(factor: int) : PeiSequence = PeiSequence(Pei.pad factor signal)

    /// The entries: integers where every turn is even, and otherwise Gaussian integers.
    member _.ToData() : SequenceData = SequenceData(Pei.sequence signal)

/// The DFT of a Zadoff-Chu sequence in Popovic's closed form, which costs constant time for each bin.
[<Sealed>]
type ZadoffChuSpectrum(length: int, root: int, q: int64, shift: int64) =
    let dft = ZadoffChu.dft length root q shift

    /// The spectrum of the sequence without a frequency offset or a cyclic shift.
    new(length: int, root: int) = ZadoffChuSpectrum(length, root, 0L, 0L)

    /// The order of the root of unity of which each phase is a power.
    member _.Order: int64 = dft.Order

    /// The exact phase of a bin, whose value is sqrt(length) exp(2 pi i exponent / Order).
    member _.Exponent(bin: int) : int64 = dft.Exponent bin

    /// The value of a bin in floating point.
    member _.Value(bin: int) : Complex =
        sqrt (float length) * Roots.unit dft.Order (dft.Exponent bin)
