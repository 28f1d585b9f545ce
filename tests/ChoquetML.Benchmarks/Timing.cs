using System.Diagnostics;

namespace ChoquetML.Benchmarks;

internal static class Timing
{
    public static (T Result, double Seconds) Of<T>(Func<T> work)
    {
        var clock = Stopwatch.StartNew();
        return (work(), clock.Elapsed.TotalSeconds);
    }
}
