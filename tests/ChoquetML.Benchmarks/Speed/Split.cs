using System.Diagnostics;
using System.Text.Json;

namespace ChoquetML.Benchmarks;

/// <summary>The 80/20 split of a data set on which the peers were just timed, and their times.</summary>
internal sealed record Split(DataSet Train, DataSet Test, JsonElement Peers)
{
    public static Dictionary<string, Split> Timed { get; } = [];

    /// <summary>The fastest plain Manhattan search, in seconds for each query.</summary>
    public (string Name, double Seconds) FastestPeer =>
        Peers
            .GetProperty("manhattan_us")
            .EnumerateObject()
            .Select(peer => (peer.Name, peer.Value.GetDouble() / 1e6))
            .MinBy(peer => peer.Item2);

    public static Split TimePeers(string name)
    {
        var folder = Directory.CreateTempSubdirectory();
        string file = ReferenceData.Dataset($"{(name == "cmc" ? "paper" : "large")}/{name}.csv");
        using var python = Process.Start(
            new ProcessStartInfo(
                "/usr/bin/python3",
                [Path.Combine(ReferenceData.Root, "reference", "time_peers.py"), file, folder.FullName]
            )
            {
                RedirectStandardOutput = true,
            }
        )!;
        var peers = JsonDocument.Parse(python.StandardOutput.ReadToEnd()).RootElement;
        var split = new Split(
            DataSet.Read(Path.Combine(folder.FullName, "train.csv")),
            DataSet.Read(Path.Combine(folder.FullName, "test.csv")),
            peers
        );
        folder.Delete(recursive: true);
        return Timed[name] = split;
    }
}
