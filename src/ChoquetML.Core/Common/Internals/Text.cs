namespace ChoquetML.Core.Common.Internals;

internal static class Text
{
    /// <summary>Messages read the same in every culture.</summary>
    public static string Of(FormattableString message) => FormattableString.Invariant(message);
}
