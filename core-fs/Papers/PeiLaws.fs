namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Families

/// The statements of Pei and Chang, each as an exact test of one case.
[<RequireQualifiedAccess>]
module internal PeiLaws =
    let gcdDelta (n: int) (d: int) : int list =
        List.init n (fun t -> if Exact.gcd n t = d then 1 else 0)

    /// Step 3, term by term from its definition.
    let g (signal: PeiSignal) : RootSum[] =
        let n = signal.Length

        let parts =
            List.zip3 (Exact.divisors n) (List.ofArray signal.Turns) (List.ofArray signal.Shifts)

        Array.init n (fun t ->
            RootSum.sum
                [ for d, turn, shift in parts do
                      if Exact.gcd n t = d then
                          Exact.root (4 * n) (n * turn + 4 * shift * t) ])

    /// Step 4, as the families compute it.
    let sequence (signal: PeiSignal) : RootSum[] = Exact.row (Pei.sequence signal) 0

    let private convolve (a: RootSum[]) (b: RootSum[]) : RootSum[] =
        Array.init a.Length (fun k ->
            a
            |> Seq.mapi (fun t x -> RootSum.multiply x (Exact.at b (k - t)))
            |> RootSum.sum)

    let private autocorrelation (x: RootSum[]) : RootSum[] =
        convolve x (Array.init x.Length (fun t -> RootSum.conjugate (Exact.at x -t)))

    let private impulse (length: int) (height: RootSum) : RootSum[] =
        Array.init length (fun t -> if t = 0 then height else Exact.integer 0)

    let private power (x: RootSum) : RootSum =
        RootSum.multiply x (RootSum.conjugate x)

    let private isConstantAmplitude (x: RootSum[]) : bool =
        x |> Array.forall (power >> RootSum.equal (power x[0]))

    let private isIntegral (x: RootSum[]) : bool =
        x |> Array.forall (RootSum.tryInteger >> Option.isSome)

    let isZac (x: RootSum[]) : bool =
        autocorrelation x |> Array.tail |> Array.forall RootSum.isZero

    /// Eq. 1.
    let shiftsSpectrum (x: RootSum[], s: int) : bool =
        let turned =
            x |> Array.mapi (fun t -> RootSum.multiply (Exact.root x.Length (-t * s)))

        Exact.same (Dft.forward turned) (Array.init x.Length (fun k -> Dft.bin x (int64 (k + s))))

    /// Theorem III.1.
    let transformIsZac (x: RootSum[]) : bool =
        let height = RootSum.scale (bigint (x.Length * x.Length)) (power x[0])
        Exact.same (autocorrelation (Dft.forward x)) (impulse x.Length height)

    /// Theorem III.2.
    let transformIsRamanujan (n: int, d: int) : bool =
        Array.init n (fun k -> Exact.integer (int (Ramanujan.sum (int64 (n / d)) (int64 k))))
        |> Exact.same (Dft.forward [| for s in gcdDelta n d -> Exact.integer s |])

    /// Theorem IV.1.
    let isUnimodular (signal: PeiSignal) : bool =
        g signal |> Array.forall (power >> RootSum.equal (Exact.integer 1))

    /// The family's Gaussian integers are the exact transform of g, and are perfect.
    let isGaussianZac (signal: PeiSignal) : bool =
        Exact.same (Dft.forward (g signal)) (sequence signal) && isZac (sequence signal)

    /// Theorem IV.2, with step 4.
    let isIntegerZac (signal: PeiSignal) : bool =
        isIntegral (Dft.forward (g signal)) && isGaussianZac signal

    /// IV.B: the signal with every b_d = b gives a positive multiple of 1, 0.., 1, 0.., 1, 0.., -1, 0...
    let givesFourPulses (b: int) (n: int, k1: int) : bool =
        let ds = Array.ofList (Exact.divisors n)

        let signal =
            Pei.signal n (Array.create ds.Length (2 * b)) (ds |> Array.map (fun d -> d % 2 * (k1 + 1)))

        let gaps = [ k1; n / 2 - 2 - k1; k1; n / 2 - 2 - k1 ]

        List.map2 (fun pulse gap -> pulse :: List.replicate gap 0) [ 1; 1; 1; -1 ] gaps
        |> Seq.collect (Seq.map (fun x -> Exact.integer (x * n / 2)))
        |> Seq.toArray
        |> Exact.same (Dft.forward (g signal))

    /// Eq. 4 gives the zero-padded sequence, times `gain` of the factor.
    let pads (gain: int -> int) (signal: PeiSignal, factor: int) : bool =
        Exact.row (Constructions.zeroPad factor (Pei.sequence signal)) 0
        |> Array.map (RootSum.scale (bigint (gain factor)))
        |> Exact.same (Dft.forward (g (Pei.pad factor signal)))

    /// IV.C: adding parameters multiplies signals, and negating them inverts.
    let formGroup (a: PeiSignal, b: PeiSignal) : bool =
        let times x y = Array.map2 RootSum.multiply (g x) (g y)

        Exact.same (times a b) (g (Pei.multiply a b))
        && times a (Pei.inverse a) |> Array.forall (RootSum.equal (Exact.integer 1))

    /// A signal of constant amplitude whose transform is N times the given perfect sequence.
    let private signalOf (zac: SequenceSet) : RootSum[] = Dft.backward (Exact.row zac 0)

    /// Theorem IV.3, on the signals whose transforms are two perfect sequences of integers.
    let productStaysRational (a: SequenceSet, b: SequenceSet) : bool =
        let product = Array.map2 RootSum.multiply (signalOf a) (signalOf b)
        isConstantAmplitude product && isIntegral (Dft.forward product)

    /// Corollary IV.4: convolution keeps sequences perfect, and the reversed sequence over its energy is an inverse.
    let convolutionsFormGroup (a: SequenceSet, b: SequenceSet) : bool =
        let x, y = Exact.row a 0, Exact.row b 0
        let energy = RootSum.sum (Array.map power x)
        let reversed = Array.init x.Length (fun t -> Exact.at x -t)

        isZac (convolve x y)
        && not (RootSum.isZero energy)
        && Exact.same (convolve x reversed) (impulse x.Length energy)
