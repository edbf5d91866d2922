using System.Buffers.Binary;
using EmgForce.Binary;
using EmgForce.Link;
using EmgForce.Models;

namespace EmgForce.Client;

/// <summary>Moves whole files to and from a board in chunks, one file at a time.</summary>
internal sealed class FileTransfer(Connection connection, string port)
{
    private readonly Lock _transferring = new();

    public static byte[] Bytes(int value)
    {
        byte[] bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, value);
        return bytes;
    }

    public void Upload(StoredFile kind, byte[] file, byte[] details, Action<double>? progress)
    {
        lock (_transferring)
        {
            connection.Ask(MessageType.Begin, [(byte)kind, .. Bytes(file.Length), .. file[^sizeof(int)..], .. details]);
            int sent = 0;
            foreach (byte[] chunk in file.Chunk(Protocol.ChunkBytes))
            {
                connection.Ask(MessageType.Chunk, [.. Bytes(sent), (byte)chunk.Length, .. chunk]);
                sent += chunk.Length;
                progress?.Invoke((double)sent / file.Length);
            }

            connection.Ask(MessageType.Commit, []);
        }
    }

    public byte[]? Download(StoredFile kind)
    {
        lock (_transferring)
        {
            List<byte> file = [];
            while (true)
            {
                (int total, byte[] chunk) = connection.Decode(
                    connection.Ask(MessageType.Read, [(byte)kind, .. Bytes(file.Count)]),
                    (ByteReader reply) => (reply.ReadInt32(), reply.ReadBytes(reply.ReadByte())));
                file.AddRange(chunk);
                if (file.Count >= total)
                {
                    return total > 0 ? [.. file] : null;
                }

                if (chunk.Length == 0 || total > ModelFile.MaxBytes)
                {
                    throw new InputException($"The board on {port} sent a file that cannot be whole. Restart it and try again.");
                }
            }
        }
    }
}
