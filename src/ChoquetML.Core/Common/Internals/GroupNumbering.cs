namespace ChoquetML.Core.Common.Internals;

/// <summary>Numbers groups from 0, by first appearance. Each missing value is a group of its own.</summary>
internal sealed class GroupNumbering
{
    private readonly Dictionary<object, int> _known = [];

    public int Count { get; private set; }

    public int Of(object? value)
    {
        if (value is not null && !_known.TryAdd(value, Count))
        {
            return _known[value];
        }

        Count++;
        return Count - 1;
    }
}
