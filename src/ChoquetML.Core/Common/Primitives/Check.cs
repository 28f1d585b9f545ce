namespace ChoquetML.Core.Common.Primitives;

/// <summary>Argument checks whose messages name the argument and the values it takes.</summary>
internal static class Check
{
    public static double Within(
        double value,
        double low,
        double high,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) => value >= low && value <= high ? value : throw OutOfRange(name, $"between {low} and {high}, but it is {value}");

    public static int AtLeast(int value, int low, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= low ? value : throw OutOfRange(name, $"at least {low}, but it is {value}");

    public static int Threads(int? numberOfThreads, [CallerArgumentExpression(nameof(numberOfThreads))] string name = "") =>
        AtLeast(numberOfThreads ?? Environment.ProcessorCount, 1, name);

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw OutOfRange(name, $"one of {string.Join(", ", Enum.GetNames<T>())}, but it is {value}");

    public static void Length(int actual, int expected, string name)
    {
        if (actual != expected)
        {
            throw new ArgumentException(Text.Of($"{name} must have {expected} values, but it has {actual}."), name);
        }
    }

    public static void Finite(ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException(Text.Of($"{name}[{i}] is {values[i]}; every value must be a finite number."), name);
            }
        }
    }

    public static double[] Weights(ReadOnlySpan<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        Finite(values, name);
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < 0)
            {
                throw new ArgumentException(Text.Of($"{name}[{i}] is {values[i]}; every value must be 0 or more."), name);
            }
        }

        return values.ToArray();
    }

    private static ArgumentOutOfRangeException OutOfRange(string expression, FormattableString rule)
    {
        string name = expression[(expression.LastIndexOf('.') + 1)..];
        return new ArgumentOutOfRangeException(name, $"{name} must be {Text.Of(rule)}.");
    }
}

internal static class Text
{
    /// <summary>Messages read the same in every culture.</summary>
    public static string Of(FormattableString message) => FormattableString.Invariant(message);
}
