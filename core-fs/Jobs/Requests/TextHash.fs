namespace Sidelobe.Core.Jobs

open System
open System.Buffers.Text
open System.Security.Cryptography
open System.Text

/// SHA-256 of text in UTF-8. Setting up a hash takes longer than a short text does, so each thread keeps one.
[<Sealed>]
type internal TextHash private () =
    [<ThreadStatic; DefaultValue>]
    static val mutable private spare: TextHash | null

    let hash = IncrementalHash.CreateHash HashAlgorithmName.SHA256
    let buffer: byte[] = Array.zeroCreate 1024
    let mutable filled = 0

    let flush () =
        hash.AppendData(buffer, 0, filled)
        filled <- 0

    /// A hash of no text yet, which is the caller's own until `Finish`.
    static member Start() : TextHash =
        match TextHash.spare with
        | null -> TextHash()
        | spare ->
            TextHash.spare <- null
            spare

    member this.Add(text: string) : TextHash =
        // A character takes at most three bytes.
        if text.Length <= (buffer.Length - filled) / 3 then
            filled <- filled + Encoding.UTF8.GetBytes(text, 0, text.Length, buffer, filled)
        else
            flush ()
            hash.AppendData(Encoding.UTF8.GetBytes text)

        this

    /// Adds the number's decimal digits.
    member this.Add(number: int) : TextHash =
        let mutable written = 0

        if Utf8Formatter.TryFormat(number, buffer.AsSpan filled, &written) then
            filled <- filled + written
            this
        else
            flush ()
            this.Add number

    /// The first bytes of the hash, in lower-case hexadecimal.
    member this.Finish(bytes: int) : string =
        flush ()
        hash.GetHashAndReset(Span buffer) |> ignore
        TextHash.spare <- this
        Convert.ToHexStringLower(buffer, 0, bytes)
