using System.Globalization;

namespace ChoquetML.Tests;

internal sealed record Ticket(
    string Id,
    string Opened,
    string Amount,
    string Team,
    string Channel,
    string Tier,
    string Customer,
    string Note,
    float Hours,
    string Outcome
)
{
    public bool IsSlow => Outcome == "slow";

    /// <summary>An embedding that tells a little of the hours.</summary>
    [VectorType(40)]
    public float[] Voice =>
        [.. Enumerable.Range(1, 40).Select(slot => ((slot % 3 * (int)Hours) + (slot * (Id[^1] + (7 * Id[^2])) % 23)) / 16f)];
}

/// <summary>
/// Made-up support tickets. The hours follow two words of the note, the customer, the amount, the weekday, and the team, channel and
/// tier only together. The fixtures of format 3 were trained on these rows, so they must not change.
/// </summary>
internal static class Tickets
{
    public static Ticket[] All { get; } =
    [
        .. File.ReadLines(Path.Combine(ReleasedModelTests.Folder, "format-3", "tickets.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(cells => new Ticket(
                cells[0],
                cells[1],
                cells[2],
                cells[3],
                cells[4],
                cells[5],
                cells[6],
                cells[7],
                float.Parse(cells[8], CultureInfo.InvariantCulture),
                cells[9]
            )),
    ];

    public static IDataView View(IEnumerable<Ticket> tickets) => new MLContext().Data.LoadFromEnumerable(tickets);
}
