namespace Sidelobe.Core.Kernels

open System.Diagnostics
open System.Runtime.InteropServices

/// Estimates are for a reference core, so that plans are the same everywhere. This compares the machine with it.
[<RequireQualifiedAccess>]
module internal MachineSpeed =
    [<Literal>]
    let private Points = 4096

    /// A product and transform of that many points, on one core of an AMD Zen 5.
    [<Literal>]
    let private ReferenceSeconds = 1.6e-6

    /// Machines differ more in this kernel than in a whole method. An Intel Ice Lake takes 1.9 times the reference's
    /// time for the kernel, and about 1.5 times for the workloads of the benchmark suite `costs`.
    [<Literal>]
    let private Damping = 0.65

    /// The best of many trials, since the first also compiles and any may be interrupted.
    let measure () : float =
        let correlator = Correlator.get Correlator.native Precision.Single Points
        let bytes = Correlator.bytes Precision.Single Points
        use memory = new Scratch(2L * int64 bytes)
        Marshal.Copy(Array.zeroCreate<byte> bytes, 0, memory.Start, bytes)

        let trial () =
            let began = Stopwatch.GetTimestamp()

            for _ in 1..20 do
                correlator.Backward(memory.Start, memory.Start, memory.Start + nativeint bytes)

            Stopwatch.GetElapsedTime(began).TotalSeconds / 20.0

        (List.min [ for _ in 1..50 -> trial () ] / ReferenceSeconds) ** Damping
