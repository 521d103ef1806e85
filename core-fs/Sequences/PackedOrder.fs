namespace Sidelobe.Core.Sequences

open System
open System.Numerics
open System.Runtime.InteropServices

/// Puts entries into a payload row by row. They arrive in tables of `depth` rows, each table column by column, so
/// with a depth of 1 they are in order already. Otherwise they wait in a band that is small beside the payload.
[<Sealed>]
type internal PackedOrder(payload: Memory<byte>, entryBytes: int, length: int, depth: int) =
    /// Columns moved together: enough to fill a line of the cache in each row.
    [<Literal>]
    static let Tile = 64

    let capacity =
        int (max 65536L (min (4L * int64 Tile * int64 depth) (int64 (payload.Length / entryBytes / 8))))

    let mutable band: byte[] = [||]
    let mutable placed = 0
    let mutable waiting = 0

    /// Entry i of the band is the one that arrived as number `placed + i`.
    member private _.Scatter<'a when 'a: struct and 'a: (new: unit -> 'a) and 'a :> ValueType>() : unit =
        Jit.optimise ()

        let source =
            MemoryMarshal.Cast<byte, 'a>(ReadOnlySpan(band, 0, waiting * entryBytes))

        let target = MemoryMarshal.Cast<byte, 'a> payload.Span
        let mutable at = 0

        while at < source.Length do
            // Columns are counted through all the tables. One that the band cuts is moved by itself.
            let struct (column, top) = Math.DivRem(placed + at, depth)
            let struct (table, left) = Math.DivRem(column, length)
            let rows = Math.Min(depth - top, source.Length - at)

            let columns =
                if rows < depth then
                    1
                else
                    Math.Min(Math.Min(Tile, length - left), (source.Length - at) / depth)

            for row in 0 .. rows - 1 do
                let line = target.Slice((table * depth + top + row) * length + left, columns)
                let mutable from = at + row

                for i in 0 .. line.Length - 1 do
                    line[i] <- source[from]
                    from <- from + rows

            at <- at + rows * columns

    /// Places the entries that are waiting.
    member this.Flush() : unit =
        match entryBytes with
        | _ when waiting = 0 -> ()
        | 1 -> this.Scatter<byte>()
        | 2 -> this.Scatter<int16>()
        | 4 -> this.Scatter<int>()
        | 8 -> this.Scatter<int64>()
        | _ -> this.Scatter<Complex>()

        placed <- placed + waiting
        waiting <- 0

    /// Where to write the next entries.
    member this.Room(count: int) : Memory<byte> =
        if depth = 1 then
            placed <- placed + count
            payload.Slice((placed - count) * entryBytes, count * entryBytes)
        else
            if waiting + count > band.Length / entryBytes then
                this.Flush()

            if count > band.Length / entryBytes then
                band <- Array.zeroCreate (max count capacity * entryBytes)

            waiting <- waiting + count
            Memory(band, (waiting - count) * entryBytes, count * entryBytes)
