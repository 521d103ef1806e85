module Sidelobe.Core.Tests.KernelTests

open System
open System.Numerics
open System.Reflection
open System.Runtime.Intrinsics
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Kernels

let private noise (random: Random) (length: int) =
    Array.init length (fun _ -> Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))

let private norm (values: Complex[]) =
    sqrt (values |> Array.sumBy (fun x -> x.Magnitude * x.Magnitude))

let private bin (values: Complex[]) (k: int) =
    values
    |> Array.mapi (fun n x -> x * Roots.unit (int64 values.Length) (-(int64 n) * int64 k))
    |> Array.fold (+) Complex.Zero

[<Fact>]
let ``the DFT of every short length is within its bound, and the inverse undoes it`` () =
    for length in 1..130 do
        let x = noise (Random length) length
        let spectrum = Dft.forward x
        let back = Dft.inverse spectrum
        let bound = Dft.error length * norm x

        for k in 0 .. length - 1 do
            Assert.InRange((spectrum[k] - bin x k).Magnitude, 0.0, bound)
            Assert.InRange((back[k] - x[k]).Magnitude, 0.0, 2.0 * bound)

[<Fact>]
let ``a DFT that is cut into blocks finds a tone`` () =
    let length = Lengths.Most / 2 + 1

    let tone =
        Array.init length (fun n -> Roots.unit (int64 length) (1234567L * int64 n))

    let spectrum = Dft.forward tone
    spectrum[1234567] <- spectrum[1234567] - Complex(float length, 0.0)
    Assert.InRange(spectrum |> Array.map _.Magnitude |> Array.max, 0.0, Dft.error length * norm tone)

[<Fact>]
let ``an empty DFT is refused`` () =
    Assert.Throws<BadInputException>(fun () -> Dft.forward [||] |> ignore) |> ignore

/// Integer entries make the true correlation exact. Constant rows put all their energy in one bin, the worst case.
[<Theory>]
[<InlineData 0>]
[<InlineData 128>]
[<InlineData 256>]
[<InlineData 512>]
let ``correlations are within the derived bound at every fast length`` (bits: int) =
    let random = Random bits

    for length in List.filter Lengths.isFast [ 16..16..1300 ] @ [ 4096; 11520 ] do
        for precision in [ Precision.Single; Precision.Double ] do
            let spread = if length % 3 = 0 then 0 else 1000

            let entries () =
                Array.init length (fun _ -> float (777 - random.Next(0, 2 * spread)))

            let x, y =
                { Re = entries (); Im = entries () }, { Re = entries (); Im = entries () }

            let at (s: Signal) (t: int) =
                Complex(s.Re[t % length], s.Im[t % length])

            let correlator = Correlator.get (enum bits) precision length
            let bytes = nativeint (Correlator.bytes precision length)
            use memory = new Scratch(3L * int64 bytes)
            let values = memory.Start + 2n * bytes
            correlator.Forward(x, memory.Start)
            correlator.Forward(y, memory.Start + bytes)
            correlator.Backward(memory.Start, memory.Start + bytes, values)
            let weight = norm (Array.init length (at x)) * norm (Array.init length (at y))

            for delay in 0 :: length - 1 :: List.init 12 (fun _ -> random.Next length) do
                let truth =
                    Array.init length (fun t -> at x t * Complex.Conjugate(at y (t + delay)))
                    |> Array.reduce (+)

                let found = correlator.Value(values, delay)
                Assert.InRange((found - truth).Magnitude, 0.0, Lengths.error precision length 1 0.0 * weight)
                Assert.Equal(delay, correlator.Find(values, delay, length, found.Magnitude, false))

            Assert.Equal(length, correlator.Find(values, 0, length, 1.01 * weight, false))

/// Pruning leaves operations out and changes none, so the wanted values keep their bits, and with them their bound.
[<Theory>]
[<InlineData 0>]
[<InlineData 128>]
[<InlineData 256>]
[<InlineData 512>]
let ``the first values alone are those of the whole transform, and a search finds each that reaches a floor``
    (bits: int)
    =
    let random = Random bits

    for length in [ 16; 64; 96; 720; 1024; 1728; 2160; 4000; 6912; 20480 ] do
        for precision in [ Precision.Single; Precision.Double ] do
            let correlator = Correlator.get (enum bits) precision length
            let bytes = nativeint (Correlator.bytes precision length)
            use memory = new Scratch(4L * int64 bytes)
            let left, right = memory.Start, memory.Start + bytes
            let whole, part = right + bytes, right + 2n * bytes

            for spectrum in [ left; right ] do
                let x = noise random length
                correlator.Forward({ Re = x |> Array.map _.Real; Im = x |> Array.map _.Imaginary }, spectrum)

            for other in [ right; 0n ] do
                correlator.Backward(left, other, whole)
                let values = Array.init length (fun place -> correlator.Value(whole, place))

                for count in
                    1
                    :: [ for share in [ 2; 3; 4; 5; 8; 20 ] do
                             yield! [ length / share; length / share + 1 ] ] do
                    // Overwrites what an earlier count left there.
                    correlator.Backward(right, right, part)
                    correlator.Backward(left, other, part, max 1 count)
                    Assert.True(values[.. count - 1] = Array.init count (fun place -> correlator.Value(part, place)))

                for apart in [ false; true ] do
                    let sizes =
                        values
                        |> Array.map (fun x -> if apart then max (abs x.Real) (abs x.Imaginary) else x.Magnitude)

                    let floor = (Array.sortDescending sizes)[length / 100]

                    let found =
                        List.unfold
                            (fun from ->
                                let place = correlator.Find(whole, from, length, floor, apart)
                                if place < length then Some(place, place + 1) else None)
                            0

                    let reaching (least: float) =
                        set (List.filter (fun place -> sizes[place] >= least) [ 0 .. length - 1 ])

                    Assert.True(Set.isSubset (reaching floor) (set found))
                    Assert.True(Set.isSubset (set found) (reaching (0.99999 * floor)))

let private merges<'V, 'S when 'V: unmanaged and 'S :> ISimd<float32, 'V>> (load: float32[] -> 'V) =
    let count = sizeof<'V> / 4

    let a, b =
        load (Array.init count float32), load (Array.init count ((+) count >> float32))

    for words in List.filter (fun words -> words < count) [ 1; 2; 4; 8 ] do
        for odd in [ false; true ] do
            Assert.Equal(Words.Merge(a, b, words, odd), 'S.Merge(a, b, words, odd))

[<Fact>]
let ``a merge by this processor's instructions is the merge word by word`` () =
    merges<Vector128<float32>, Simd128<float32>> (fun words -> Vector128.Create<float32> words)
    merges<Vector256<float32>, Simd256<float32>> (fun words -> Vector256.Create<float32> words)
    merges<Vector512<float32>, Simd512<float32>> (fun words -> Vector512.Create<float32> words)

/// The compiler moves a large branch that reads no mutable local into a method of its own. In a kernel's loop, that
/// passes every vector through memory, and costs a third of the speed.
[<Fact>]
let ``no branch that handles vectors is compiled into a method of its own`` () =
    let handlesVectors (method: MethodInfo) =
        method.GetGenericArguments()
        |> Array.collect _.GetGenericParameterConstraints()
        |> Array.exists _.Name.StartsWith("ISimd", StringComparison.Ordinal)

    let methods =
        typeof<Signal>.Assembly.GetTypes()
        |> Array.collect _.GetMethods(BindingFlags.Static ||| BindingFlags.Public ||| BindingFlags.NonPublic)
        |> Array.filter handlesVectors

    Assert.NotEmpty methods
    Assert.DoesNotContain(methods, fun method -> method.Name.Contains "$cont")

[<Theory>]
[<InlineData 16384>]
[<InlineData 16385>]
[<InlineData 1073741789>]
let ``phasors from one table or two are the roots, in any conjugate`` (order: int) =
    let random = Random order

    let exponents =
        Array.append [| 0; order - 1 |] (Array.init 500 (fun _ -> random.Next order))

    let signal = Signal.create exponents.Length

    for multiplier in [ 1L; int64 order - 1L; int64 (random.Next order) ] do
        Phasors.Of(int64 order).Look(System.ReadOnlySpan exponents, multiplier, signal, 0)

        for t in 0 .. exponents.Length - 1 do
            let root = Roots.unit (int64 order) (multiplier * int64 exponents[t])
            Assert.InRange((Complex(signal.Re[t], signal.Im[t]) - root).Magnitude, 0.0, Phasors.Error)

/// Rounding errors seldom come near their bound, so no sample would notice one that is too small.
[<Theory>]
[<InlineData(10, 0, 0, 1)>]
[<InlineData(4, 2, 1, 7)>]
let ``the error bound is the one that the manual derives`` (a: int) (b: int) (c: int) (terms: int) =
    for precision, bits in [ Precision.Single, 24; Precision.Double, 53 ] do
        let u, entries = Math.ScaleB(1.0, -bits), 1e-15
        let twiddles = float ((a + 5) / 2 + b + c) * (Math.ScaleB(6.0, -53) + 3.25 * u)
        let transform = float (a + 13 * b + 20 * c) * u + twiddles
        let fused = if precision = Precision.Single then 1.25 * float a * u else 0.0
        let s = 3.0 * transform + entries + float (3 * terms + 10) * u + fused
        let bound = Lengths.error precision (pown 2 a * pown 3 b * pown 5 c) terms entries
        Assert.Equal(1.0, bound / (s / (1.0 - s)), 12)
