namespace Sidelobe.Core.Jobs

open System
open System.Security.Cryptography
open System.Text

/// SHA-256 of short texts. Setting up a hash takes longer than such a text does, so each thread keeps one.
[<Sealed>]
type internal TextHash private () =
    [<ThreadStatic; DefaultValue>]
    static val mutable private own: TextHash | null

    let hash = IncrementalHash.CreateHash HashAlgorithmName.SHA256
    let buffer: byte[] = Array.zeroCreate 1024

    member private _.Hex(bytes: int, text: string) : string =
        if 3 * text.Length <= buffer.Length then
            hash.AppendData(buffer, 0, Encoding.UTF8.GetBytes(text, 0, text.Length, buffer, 0))
        else
            hash.AppendData(Encoding.UTF8.GetBytes text)

        hash.GetHashAndReset(Span buffer) |> ignore
        Convert.ToHexStringLower(buffer, 0, bytes)

    /// The first bytes of the hash of the text's UTF-8, in lower-case hexadecimal.
    static member Of(bytes: int, text: string) : string =
        match TextHash.own with
        | null ->
            let made = TextHash()
            TextHash.own <- made
            made.Hex(bytes, text)
        | own -> own.Hex(bytes, text)
