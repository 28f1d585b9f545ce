using System.Runtime.InteropServices;
using System.Text;

namespace ChoquetML.Cli.Reports.Files;

/// <summary>What .NET does not tell about files and descriptors. Not for Windows.</summary>
internal static class Unix
{
    public const int BrokenPipe = 32;
    public const int NoSpace = 28;

    private const int Interrupted = 4;
    private const int GetDescriptorFlags = 1;
    private const int CloseOnExec = 1;
    private const int TypeMask = 0xF000;
    private const int RegularType = 0x8000;
    private const int LongestPath = 4096;
    private const int Forever = -1;

    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    [Flags]
    private enum PollEvents : short
    {
        None = 0,
        Writable = 4,
        Error = 8,
        HangUp = 16,
    }

    /// <summary>Whether a path leads to something that exists and is no regular file. Opening a pipe to ask would end it.</summary>
    public static bool IsSpecial(string path) =>
        Stat(Terminated(path), out var status) == 0 && (status.Mode & TypeMask) != RegularType;

    /// <summary>A path without links, or null if there is nothing there.</summary>
    public static string? RealPath(string path)
    {
        var real = new byte[LongestPath];
        return RealPath(Terminated(path), real) == 0 ? null : Encoding.UTF8.GetString(real, 0, Array.IndexOf(real, (byte)0));
    }

    /// <summary>Whether our caller opened a descriptor. The runtime takes any free number, even 1, for files of its own.</summary>
    public static bool IsInherited(int descriptor)
    {
        int flags = Control(descriptor, GetDescriptorFlags);
        return flags >= 0 && (flags & CloseOnExec) == 0;
    }

    /// <exception cref="IOException">Its <see cref="Exception.HResult"/> is the system's error number, as in .NET's own.</exception>
    public static void WriteAll(int descriptor, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            nint written = Write(descriptor, ref MemoryMarshal.GetReference(bytes), bytes.Length);
            int error = Marshal.GetLastPInvokeError();
            if (written >= 0)
            {
                bytes = bytes[(int)written..];
            }
            else if (error == WouldBlock)
            {
                WaitFor(descriptor, PollEvents.Writable);
            }
            else if (error != Interrupted)
            {
                throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
            }
        }
    }

    /// <summary>Blocks until nobody reads a descriptor any more; false if that cannot be told.</summary>
    public static bool WaitUntilUnread(int descriptor) =>
        (WaitFor(descriptor, PollEvents.None) & (PollEvents.Error | PollEvents.HangUp)) != 0;

    private static PollEvents WaitFor(int descriptor, PollEvents events)
    {
        var request = new PollRequest { Descriptor = descriptor, Wanted = events };
        int ready;
        do
        {
            ready = Poll(ref request, 1, Forever);
        } while (ready < 0 && Marshal.GetLastPInvokeError() == Interrupted);
        return request.Happened;
    }

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    // The C library's stat has another layout on each platform; the runtime's wrapper has one.
    [DllImport("libSystem.Native", EntryPoint = "SystemNative_Stat")]
    private static extern int Stat(byte[] path, out FileStatus status);

    [DllImport("libc", EntryPoint = "realpath")]
    private static extern nint RealPath(byte[] path, [Out] byte[] real);

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint Write(int descriptor, ref byte bytes, nint count);

    [DllImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    // Twice the size that .NET 10 fills, so that a later runtime may add fields.
    [StructLayout(LayoutKind.Sequential, Size = 256)]
    private struct FileStatus
    {
        public int Flags;
        public int Mode;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public PollEvents Wanted;
        public PollEvents Happened;
    }
}
