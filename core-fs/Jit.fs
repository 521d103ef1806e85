namespace global

#nowarn "9" // The stack allocation is never used.

open Microsoft.FSharp.NativeInterop

[<RequireQualifiedAccess>]
module internal Jit =
    /// As the first line of a method with a loop, has it compiled with full optimisation from its first call. Until
    /// the JIT promotes them, vector kernels run a hundred times slower, and the F# compiler does not emit
    /// MethodImplOptions.AggressiveOptimization. The JIT skips its quick tier for a loop beside a stack allocation.
    let inline optimise () : unit = NativePtr.stackalloc<byte> 1 |> ignore
