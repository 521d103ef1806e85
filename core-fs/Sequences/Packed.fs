namespace Sidelobe.Core.Sequences

open System
open System.IO
open Sidelobe.Core

/// The stored form of a set: a header, then the entries row by row in their narrowest layout. Equal sets give equal
/// bytes, so a set has one hash whatever file it came from.
[<RequireQualifiedAccess>]
module internal Packed =
    /// "SLSQ", read as a little-endian number.
    [<Literal>]
    let private Magic = 0x51534C53

    [<Literal>]
    let private Version = 1uy

    [<Literal>]
    let private HeaderBytes = 32

    /// Bytes of entries in one packed set, which has to fit one array.
    [<Literal>]
    let PayloadBytes = 2000000000L

    /// Entries checked at a time: few enough to stay in the first-level cache.
    [<Literal>]
    let private Run = 2048

    let private header (size: int) (length: int) (codeSize: int) (layout: PackedLayout) : byte[] =
        let bytes = Array.zeroCreate<byte> HeaderBytes
        use writer = new BinaryWriter(new MemoryStream(bytes))
        writer.Write Magic
        writer.Write Version
        writer.Write(LanguagePrimitives.EnumToValue layout.Kind)
        writer.Write(uint16 layout.Width)

        for number in [ size; length; codeSize; layout.Alphabet ] do
            writer.Write number

        writer.Write layout.Radius
        bytes

    let private layoutOf (bytes: byte[]) : PackedLayout =
        { Kind = LanguagePrimitives.EnumOfValue bytes[5]
          Width = int bytes[6]
          Alphabet = BitConverter.ToInt32(bytes, 20)
          Radius = BitConverter.ToDouble(bytes, 24) }

    /// Refuses a shape past the limits, or one that codes of the given size do not divide.
    let checkShape (size: int) (length: int) (codeSize: int option) : unit =
        if size < 1 || size > Limits.Size then
            badInput $"a set has 1 to {Limits.Size} sequences, got {size}"

        if length < 1 || length > Limits.Length then
            badInput $"a sequence has 1 to {Limits.Length} entries, got {length}"

        match codeSize with
        | Some rows when rows < 1 || size % rows <> 0 ->
            badInput $"the code size must divide the number of sequences, {size}, got {rows}"
        | _ -> ()

    let private checkBytes (bytes: int64) : unit =
        if bytes > PayloadBytes then
            badInput $"a stored set takes at most {PayloadBytes} bytes, and this one needs {bytes} or more"

    /// Lazy rows over bytes that `encode` made in this process, or that `decode` has accepted.
    let view (bytes: byte[]) : SequenceSet =
        let number (at: int) = BitConverter.ToInt32(bytes, at)

        { Size = number 8
          Length = number 12
          CodeSize = if number 16 = 0 then None else Some(number 16)
          Entries = PackedEntries.read (layoutOf bytes) (number 12) (ReadOnlyMemory(bytes).Slice HeaderBytes) }

    /// Packs the first `size * length` entries of the source, taken row after row, as a set of that shape. They
    /// fill `depth` rows at a time, column by column.
    let encodeAs (size: int) (length: int) (codeSize: int option) (depth: int) (source: SequenceSet) : byte[] =
        checkShape size length codeSize
        checkBytes (int64 size * int64 length)
        let total = size * length
        let layout = PackedLayout.narrowest source total
        let payloadBytes = int64 total * int64 (PackedLayout.entryBytes layout)
        checkBytes payloadBytes

        let bytes =
            MemoryCap.Explain(
                (fun () -> payloadBytes + GC.GetTotalMemory false),
                fun () -> GC.AllocateUninitializedArray<byte>(HeaderBytes + int payloadBytes)
            )

        (header size length (defaultArg codeSize 0) layout).CopyTo(bytes, 0)

        let order =
            PackedOrder(Memory(bytes).Slice HeaderBytes, PackedLayout.entryBytes layout, length, depth)

        PackedEntries.write source total layout order.Room
        order.Flush()
        bytes

    /// Values that are all 1 or -1 become alphabet 2, and values that are all powers of i become alphabet 4.
    let encode (set: SequenceSet) : byte[] =
        encodeAs set.Size set.Length set.CodeSize 1 set

    /// Lazy rows over the bytes, which are checked in full. Anything that `encode` could not give is bad input.
    let decode (bytes: byte[]) : SequenceSet =
        let require (holds: bool) (fault: string) =
            if not holds then
                badInput $"not a stored set: {fault}"

        let number (at: int) = BitConverter.ToInt32(bytes, at)
        require (bytes.Length >= HeaderBytes && number 0 = Magic) "its header is missing"
        require (bytes[4] = Version) $"its format is version {bytes[4]}, and this release reads version {Version}"
        let set, layout = view bytes, layoutOf bytes
        checkShape set.Size set.Length set.CodeSize

        let widths =
            match layout.Kind with
            | PackedKind.Exponents when layout.Alphabet >= 1 && layout.Alphabet <= Limits.Alphabet -> [ 1; 2; 4 ]
            | PackedKind.Weighted when
                layout.Alphabet >= 3
                && layout.Alphabet <> 4
                && layout.Alphabet <= Limits.Alphabet
                ->
                [ 1; 2; 4; 8 ]
            | PackedKind.Integers
            | PackedKind.Gaussians -> [ 1; 2; 4; 8 ]
            | PackedKind.Reals
            | PackedKind.Complexes -> [ 4; 8 ]
            | _ -> []

        require (List.contains layout.Width widths) "its kind of entry is unknown"
        let payload = ReadOnlyMemory(bytes).Slice HeaderBytes
        let total = int64 set.Size * int64 set.Length
        let needed = total * int64 (PackedLayout.entryBytes layout)
        require (int64 payload.Length = needed) $"its entries need {needed} bytes, and it has {payload.Length}"

        let runs =
            { set with Length = Run; Entries = PackedEntries.read layout Run payload }

        PackedLayout.check runs (int total)
        let narrowest = PackedLayout.narrowest runs (int total)
        let expected = header set.Size set.Length (defaultArg set.CodeSize 0) narrowest
        require (expected = Array.take HeaderBytes bytes) "it is not in its narrowest form"
        set
