namespace ChoquetML.Core.Anomalies;

/// <summary>What a user chose for an anomaly detector.</summary>
/// <param name="FalseAlarmRate">The share of ordinary rows that are to lie above the threshold.</param>
/// <param name="IsExact">Whether all rows of a long table are reference rows, and not a sample.</param>
/// <param name="Seed">Seeds that sample.</param>
internal sealed record AnomalySettings(double FalseAlarmRate, bool IsExact, int Seed)
{
    public const double DefaultFalseAlarmRate = 0.05;

    public static double Checked(double rate, string name) =>
        rate is > 0 and < 1
            ? rate
            : throw new ArgumentOutOfRangeException(
                name,
                Text.Of($"{name} must be above 0 and below 1, such as 0.05 for 5%, but it is {rate}.")
            );

    public static AnomalySettings Read(ModelReader reader) =>
        new(
            reader.Number("false alarm rate", double.Epsilon, Math.BitDecrement(1.0)),
            reader.Flag("settings"),
            reader.Int("settings", int.MinValue)
        );

    public void Write(ModelWriter writer)
    {
        writer.Number(FalseAlarmRate);
        writer.Flag(IsExact);
        writer.Int(Seed);
    }
}
