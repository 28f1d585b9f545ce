using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks;

/// <summary>Our times in fresh processes, as ratios to those of peers that run just before.</summary>
internal static class SpeedStudy
{
    private const int NarrowQueries = 60_000;
    private const int WideQueries = 5000;
    private const int ShortTableRows = 1000;
    private const int LongWideSets = 3;
    private const string Default = "ChoquetKnn";

    private static readonly string[] NarrowSets =
    [
        "paper/cmc",
        "large/phoneme",
        "large/magic",
        "large/pendigits",
        "large/letter",
        "large/segment",
    ];
    private static readonly string[] WideSets =
    [
        "tables/classification/ozone",
        "tables/classification/satimage",
        "large/spambase",
        "large/sonar",
        "large/wdbc",
    ];
    private static readonly string[] Ways = ["tool", "library, cold", "library, warm"];

    public static void Narrow()
    {
        var queries = new List<double[]>();
        var fits = new List<string[]>();
        Markdown.Header(["set", "rows × features", "fastest peer, µs", .. Ways]);
        foreach (string set in NarrowSets)
        {
            using var work = new Workload($"{set}.csv", NarrowQueries);
            var (peer, library, tool) = (work.InPeers(), work.InLibrary(Default), work.InTool(Default));
            queries.Add([tool.Query / peer.Query, library.ColdQuery / peer.Query, library.WarmQuery / peer.Query]);
            Markdown.Row([work.Name, work.Shape, $"{peer.Query * 1e6:F1}, {peer.Name}", .. Ratios(queries[^1])]);
            fits.Add([
                work.Name,
                $"{peer.AllSubsets:G3}",
                $"{tool.Fit:F2}",
                .. new[] { tool.Fit, library.ColdFit, library.WarmFit }.Select(fit => $"{peer.AllSubsets / fit:N0}"),
            ]);
        }

        Markdown.Row(["geometric mean", "", "", .. Means(queries)]);
        Markdown.Header(["fit: times faster", "reference, s", "tool, s", .. Ways]);
        fits.ForEach(Markdown.Row);
    }

    public static void Wide()
    {
        string[] trainers = [Default, "Auto"];
        Markdown.Header([
            "set",
            "rows × features",
            "FAISS, µs",
            .. trainers.SelectMany(trainer => Ways.Select(way => $"{trainer}: {way}")),
        ]);
        List<double[]> all = [.. WideSets.Select(set => TimeWide(set, trainers, int.MaxValue))];
        Markdown.Row(["geometric mean", "", "", .. Means(all)]);

        // A table this short is shortlisted, while its peer's scan is quick.
        Array.ForEach(WideSets[..LongWideSets], set => TimeWide(set, trainers, ShortTableRows));
    }

    private static double[] TimeWide(string set, string[] trainers, int mostRows)
    {
        using var work = new Workload($"{set}.csv", WideQueries, mostRows);
        double peer = work.InFaiss();
        double[] RatiosOf(string trainer)
        {
            var library = work.InLibrary(trainer);
            return [work.InTool(trainer).Query / peer, library.ColdQuery / peer, library.WarmQuery / peer];
        }

        double[] ratios = [.. trainers.SelectMany(RatiosOf)];
        Markdown.Row([work.Name, work.Shape, $"{peer * 1e6:F1}", .. Ratios(ratios)]);
        return ratios;
    }

    private static IEnumerable<string> Ratios(IEnumerable<double> ratios) => ratios.Select(ratio => $"{ratio:F2}");

    private static IEnumerable<string> Means(List<double[]> rows) =>
        Ratios(rows[0].Select((_, column) => rows.Select(row => row[column]).GeometricMean()));
}
