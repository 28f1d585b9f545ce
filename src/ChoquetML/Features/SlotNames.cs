namespace ChoquetML.Features;

/// <summary>The one place that makes sense of slot names: which column each slot came from, and what it stands for.</summary>
/// <remarks>
/// <c>Concatenate</c> calls a slot "column.name", and either part may have dots of its own. It adds no prefix when it is given a
/// single column, and leaves slots unnamed that had no name, as hashed ones have none.
/// </remarks>
internal sealed class SlotNames(DataViewSchema schema, DataViewSchema.Column vector)
{
    private const int NamesInErrors = 10;

    private readonly string[] _names = NamesIn(vector);
    private readonly List<(SlotRange Range, DataViewSchema.Column Column)> _sources = [];

    public SlotRange All => new(0, _names.Length);

    /// <summary>The slots that have no name and are not known to be another column's.</summary>
    public IEnumerable<SlotRange> Nameless => All.RunsWhere(slot => _names[slot].Length == 0 && SourceOf(slot) is null);

    /// <summary>The other columns whose slots have the same names, such as this one before a normalizer.</summary>
    public IEnumerable<DataViewSchema.Column> Namesakes =>
        _names.Any(name => name.Length > 0) ? OtherVectors().Where(other => NamesIn(other).SequenceEqual(_names)) : [];

    /// <summary>The encoded columns that may lie in this one although no prefix says so. Only their values can tell.</summary>
    public DataViewSchema.Column[] UnprefixedSources()
    {
        bool hasNameless = Nameless.Any();
        bool IsWhole(DataViewSchema.Column other) => SlotRange.AnnotatedIn(other).All(range => range.Count == other.SlotCount());
        bool Fits(string[] names) => (hasNameless && names.Contains("")) || names.SequenceEqual(_names);
        return [.. OtherVectors().Where(other => LooksEncoded(other) && IsWhole(other) && Fits(NamesIn(other)))];
    }

    /// <summary>Notes that some slots are another column's, unless a prefix or an earlier source accounts for them.</summary>
    public void AddSource(SlotRange range, DataViewSchema.Column source)
    {
        bool fits = range == All || range.Slots.Any(slot => _names[slot].Length == 0);
        if (fits && _sources.All(known => known.Range.End <= range.First || range.End <= known.Range.First))
        {
            _sources.Add((range, source));
        }
    }

    /// <summary>The ranges that look like the slots of one vector column, each before those inside it.</summary>
    public IEnumerable<SlotRange> VectorRanges()
    {
        var scalars = schema.Where(other => other.Type is not VectorDataViewType).Select(other => other.Name).ToHashSet();
        var prefixed =
            from slot in All.Slots
            from prefix in PrefixesOf(_names[slot])
            where slot == 0 || !HasPrefix(slot - 1, prefix)
            select RunOf(prefix, slot);
        IEnumerable<SlotRange> whole = vector.IsNormalized() && !_names.Contains("") ? [All] : [];
        return _sources
            .Select(source => source.Range)
            .Concat(whole.Concat(prefixed).Where(range => !range.Slots.Any(slot => scalars.Contains(_names[slot]))));
    }

    /// <summary>The ranges, besides the known ones, that have the categories of a marked one-hot column behind a prefix.</summary>
    public IEnumerable<SlotRange> RangesOfMarkedColumns(IEnumerable<SlotRange> known)
    {
        var marked = OtherVectors()
            .Where(other => SlotRange.AnnotatedIn(other) is [var whole] && whole.Count == other.SlotCount())
            .Select(NamesIn)
            .ToLookup(categories => categories.Length);
        bool Has(SlotRange range, string[] categories) =>
            range.Slots.All(slot => _names[slot].EndsWith($".{categories[slot - range.First]}", StringComparison.Ordinal));
        return VectorRanges().Except(known).Where(range => marked[range.Count].Any(categories => Has(range, categories)));
    }

    /// <summary>The slots that a user's name means, and whether they are a vector column instead of one slot.</summary>
    public (SlotRange Range, bool IsVector) Locate(string name)
    {
        if (_sources.FindIndex(source => source.Column.Name == name) is >= 0 and var known)
        {
            return (_sources[known].Range, true);
        }

        if (All.Slots.FirstOrDefault(slot => NameOf(slot) == name, -1) is >= 0 and var only)
        {
            return (new SlotRange(only, 1), false);
        }

        if (All.Slots.FirstOrDefault(slot => HasPrefix(slot, name), -1) is >= 0 and var first)
        {
            return (RunOf(name, first), true);
        }

        return name == vector.Name || Namesakes.Any(other => other.Name == name)
            ? (All, All.Count > 1)
            : throw ColumnErrors.Mismatch(
                $"CategoricalFeatures names '{name}', but no slot is called that. The slots begin {string.Join(", ", All.Slots.Take(NamesInErrors).Select(NameOf))}. Use one of their names, or CategoricalFeature.Slots."
            );
    }

    /// <summary>The columns that lie in this one by their names, with or without a prefix, and where. This one is the first.</summary>
    public IEnumerable<(DataViewSchema.Column Column, int FirstSlot)> PlacesOf(Func<DataViewSchema.Column, bool> isWanted)
    {
        int PlaceOf(DataViewSchema.Column other)
        {
            string[] names = NamesIn(other);
            return names.SequenceEqual(_names)
                ? 0
                : _names.AsSpan().IndexOf(Array.ConvertAll(names, name => $"{other.Name}.{name}"));
        }

        var wanted = OtherVectors().Prepend(vector).Where(isWanted);
        return wanted.Select(other => (other, FirstSlot: PlaceOf(other))).Where(each => each.FirstSlot >= 0);
    }

    /// <summary>The blocks that <c>FeaturizeText</c> has named: it marks its character n-grams, and then its words.</summary>
    public IEnumerable<(string Name, SlotRange Range, TextTerm[] Terms)> FeaturizedTexts()
    {
        for (int first = 0; first < _names.Length; first++)
        {
            int mark = $".{_names[first]}".IndexOf($".{TextTerm.CharactersMark}", StringComparison.Ordinal);
            if (mark < 0)
            {
                continue;
            }

            string prefix = _names[first][..mark];
            int EndOf(string start, int slot) =>
                slot + _names.Skip(slot).TakeWhile(name => name.StartsWith(start, StringComparison.Ordinal)).Count();
            int middle = EndOf(prefix + TextTerm.CharactersMark, first);
            var range = new SlotRange(first, EndOf(prefix + TextTerm.WordsMark, middle) - first);
            if (range.End > middle)
            {
                TextTerm[] terms = [.. range.Slots.Select(slot => TextTerm.OfSlot(_names[slot][mark..], TextTermKind.Words))];
                yield return (mark > 0 ? prefix[..^1] : vector.Name, range, terms);
            }

            first = range.End - 1;
        }
    }

    /// <summary>The terms of a column that is a bag of words, or of some of its slots behind a prefix.</summary>
    public static TextTerm[] TermsOf(DataViewSchema.Column column, SlotRange range, string prefix, TextTermKind unmarked) =>
        [
            .. NamesIn(column)[range.First..range.End]
                .Select(name => TextTerm.OfSlot(name[Math.Min(name.Length, prefix.Length)..], unmarked)),
        ];

    public string NameOf(int slot) =>
        _names[slot].Length > 0 ? _names[slot]
        : SourceOf(slot) is var (range, source) ? Text.Of($"{source.Name}[{slot - range.First}]")
        : Text.Of($"{vector.Name}[{slot}]");

    /// <summary>The name of a one-hot group, and the category of each of its slots.</summary>
    public (string Name, string[] Categories) Describe(SlotRange group)
    {
        if (SourceOf(group.First) is var (range, source) && range == group)
        {
            return (source.Name, [.. NamesIn(source).Zip(group.Slots, (name, slot) => name.Length > 0 ? name : NameOf(slot))]);
        }

        string[] names = [.. group.Slots.Select(NameOf)];
        if (PrefixOf(group) is { } prefix)
        {
            return (prefix, [.. names.Select(name => name[(prefix.Length + 1)..])]);
        }

        var encoded = Namesakes.Where(other => SlotRange.AnnotatedIn(other).Length > 0).Select(other => other.Name);
        return (group == All ? encoded.FirstOrDefault(vector.Name) : names[0], names);
    }

    /// <summary>The categories of a one-hot group whose name is known.</summary>
    public string[] CategoriesOf(SlotRange group, string name) =>
        [.. group.Slots.Select(slot => HasPrefix(slot, name) ? _names[slot][(name.Length + 1)..] : NameOf(slot))];

    /// <summary>A hashed bag of several values has no mark but its width.</summary>
    private static bool LooksEncoded(DataViewSchema.Column column) =>
        column.IsNormalized()
        || SlotRange.AnnotatedIn(column).Length > 0
        || (column.SlotCount() > Limits.Features && !column.HasSlotNames());

    private static string[] NamesIn(DataViewSchema.Column column) =>
        Annotation.Texts(column, Annotation.SlotNames) is var names && names.Length == column.SlotCount()
            ? names
            : [.. Enumerable.Repeat("", column.SlotCount())];

    /// <summary>What comes before each dot, shortest first.</summary>
    private static IEnumerable<string> PrefixesOf(string name) =>
        Enumerable.Range(0, name.Length).Where(place => place > 0 && name[place] == '.').Select(dot => name[..dot]);

    /// <summary>
    /// A real column is the best guide, then a prefix that no slot beside the group has. A whole vector needs a real column,
    /// since the dots of its names are their own.
    /// </summary>
    private string? PrefixOf(SlotRange group)
    {
        string[] shared = [.. PrefixesOf(_names[group.First]).Where(prefix => group.Slots.All(slot => HasPrefix(slot, prefix)))];
        string[] exact = [.. shared.Where(prefix => !HasPrefix(group.First - 1, prefix) && !HasPrefix(group.End, prefix))];
        bool IsColumn(string prefix) => schema.Any(other => other.Name == prefix);
        return exact.LastOrDefault(IsColumn) ?? (group == All ? null : exact.FirstOrDefault() ?? shared.FirstOrDefault());
    }

    private bool HasPrefix(int slot, string prefix) =>
        slot >= 0
        && slot < _names.Length
        && _names[slot].StartsWith(prefix, StringComparison.Ordinal)
        && _names[slot].AsSpan(prefix.Length) is ['.', ..];

    private SlotRange RunOf(string prefix, int first) =>
        new SlotRange(first, All.End - first).RunsWhere(slot => HasPrefix(slot, prefix)).First();

    private (SlotRange Range, DataViewSchema.Column Column)? SourceOf(int slot)
    {
        int found = _sources.FindIndex(source => source.Range.First <= slot && slot < source.Range.End);
        return found < 0 ? null : _sources[found];
    }

    private IEnumerable<DataViewSchema.Column> OtherVectors() =>
        schema.Where(other => other.Index != vector.Index && other.CanLieIn(vector));
}
