namespace Sidelobe.Core.Algebra

open System

/// Many powers and logarithms to one base, in a group whose elements are numbered, with 1 as its identity. Each starts
/// with the plain method and builds its table once it has been asked often enough to pay for it. Any thread may ask.
[<RequireQualifiedAccess>]
module internal PowerTable =
    /// Bits of an exponent that one lookup covers.
    [<Literal>]
    let private WindowBits = 11

    /// The powers for exponents of 0 or more: a product of one entry for each window of the exponent's bits.
    let powers (times: int64 -> int64 -> int64) (element: int64) : int64 -> int64 =
        let size, asked = 1 <<< WindowBits, ref 0

        let window (i: int) =
            let step = Group.power times element (1L <<< WindowBits * i)
            Array.create (size - 1) step |> Array.scan times 1L

        let windows = lazy (Array.init (62 / WindowBits + 1) (fun i -> lazy (window i)))

        let rec product (i: int) (rest: int64) (found: int64) =
            if rest = 0L then
                found
            else
                let factor = windows.Value[i].Value[int rest &&& (size - 1)]
                product (i + 1) (rest >>> WindowBits) (if i = 0 then factor else times found factor)

        fun exponent ->
            if asked.Value < size / 8 then
                asked.Value <- asked.Value + 1
                Group.power times element exponent
            else
                product 0 exponent 1L

    /// For each element below `size`, one more than its logarithm, or 0 if it has none.
    let logTable (times: int64 -> int64 -> int64) (element: int64) (size: int64) : int[] =
        let logs = Array.zeroCreate<int> (int size)
        let mutable power, count = 1L % size, 1

        while logs[int power] = 0 do
            logs[int power] <- count
            count <- count + 1
            power <- times power element

        logs

    /// The largest group whose logarithms are tabulated.
    [<Literal>]
    let private MostLogs = 67108865L

    /// The logarithms of the elements below `size`, as `plain` gives them. That also answers for an element with none.
    let logarithms
        (times: int64 -> int64 -> int64)
        (element: int64)
        (size: int64)
        (plain: int64 -> int64)
        : int64 -> int64 =
        // One plain logarithm takes some hundreds of multiplications at the least.
        let patience, asked =
            (if size > MostLogs then Int64.MaxValue else size / 512L), ref 0L

        let table = lazy (logTable times element size)

        fun x ->
            if asked.Value <= patience then
                let found = plain x
                asked.Value <- asked.Value + 1L
                found
            elif uint64 x < uint64 size && table.Value[int x] > 0 then
                int64 table.Value[int x] - 1L
            else
                plain x
