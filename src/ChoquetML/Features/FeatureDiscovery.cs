namespace ChoquetML.Features;

/// <summary>Says that a trainer takes a text or an embedding as one feature.</summary>
/// <param name="Columns">The columns to take so, besides the texts of <c>FeaturizeTable</c>; null to look for them.</param>
internal sealed record VectorRequest(string[]? Columns);

/// <summary>Finds the features in a vector column: their slots, their names, and which are categorical.</summary>
/// <remarks>
/// ML.NET marks one-hot groups, but a normalizer drops the mark and moves the values. So unless the marks explain the column,
/// the data is read to see what its slots hold.
/// </remarks>
internal sealed class FeatureDiscovery
{
    private readonly DataViewSchema.Column _column;
    private readonly SlotNames _names;
    private readonly SlotRange[] _annotated;

    /// <summary>The groups that were marked in an earlier column.</summary>
    private readonly SlotRange[] _inherited;
    private readonly KnownFeature[] _known;
    private readonly bool[] _isTaken;
    private readonly Dictionary<int, FeatureInfo> _groups = [];
    private readonly List<string> _textsLeftOut = [];
    private SlotSummary[]? _slots;

    private FeatureDiscovery(DataViewSchema schema, DataViewSchema.Column column)
    {
        _column = column;
        _names = new SlotNames(schema, column);
        _known = KnownFeature.In(column);
        _annotated = SlotRange.AnnotatedIn(column);
        var namesakes = _annotated.Length > 0 ? [] : _names.Namesakes;
        var ofNamesake = namesakes.Select(SlotRange.AnnotatedIn).LastOrDefault(ranges => ranges.Length > 0, []);
        _inherited = [.. ofNamesake, .. _names.RangesOfMarkedColumns(known: [.. _annotated, .. ofNamesake])];
        _isTaken = new bool[_names.All.Count];
    }

    /// <summary>Passes over the unwanted features of <c>FeaturizeTable</c>, and the id column however it got into the vector.</summary>
    /// <remarks><paramref name="vectors"/> is null for a trainer that takes no texts and embeddings.</remarks>
    public static FeatureLayout Discover(
        IDataView data,
        DataViewSchema.Column column,
        CategoricalFeature[] named,
        Func<KnownFeature, bool> isUnwanted,
        string? id,
        Execution execution,
        VectorRequest? vectors = null
    )
    {
        RequireAtMost(column.SlotCount(), Limits.Slots, column, "slots");
        var discovery = new FeatureDiscovery(data.Schema, column);
        discovery.AddTexts(takesWords: vectors is not null, isUnwanted);
        if (vectors is not null)
        {
            var search = new VectorSearch(data, column, discovery._names);
            discovery.AddVectors(vectors.Columns?.Select(search.Named) ?? search.Guess(), named);
        }

        var found = discovery.Survey(data, named.Length > 0, execution.Cancellation);

        // Each kind of group gives way to those before it.
        Array.ForEach(named, discovery.AddNamed);
        Array.ForEach(discovery._known, feature => discovery.AddKnown(feature, isUnwanted(feature)));
        foreach (var range in discovery._annotated.Concat(discovery._inherited).Concat(found).Where(discovery.IsFree))
        {
            discovery.AddGroup(range, name: null, isOneHot: true);
        }

        discovery.PassOver(id);
        discovery.WarnOfErasedGroups(execution);
        discovery.WarnOfTextsLeftOut(execution);
        var layout = discovery.Layout();

        // A later step may have hidden the vector that says where its features come from.
        var columns = data.Schema.SelectMany(KnownFeature.In).ToLookup(feature => feature.Name, feature => feature.Column);
        foreach (var feature in layout.Features)
        {
            feature.ColumnName = columns[feature.Name].LastOrDefault(feature.Name);
        }

        return layout;
    }

    private static SlotRange RangeOf(KnownFeature feature) => new(feature.FirstSlot, feature.SlotCount);

    private static void RequireAtMost(int count, int limit, DataViewSchema.Column column, string what)
    {
        if (count > limit)
        {
            throw ColumnErrors.Mismatch(
                Text.Of(
                    $"The feature column '{column.Name}' has {count:N0} {what}; the limit is {limit:N0}. Select features first, or hash them into fewer slots."
                )
            );
        }
    }

    /// <summary>Reads the data if anything is to be learned from it, and returns the one-hot groups that only it shows.</summary>
    private SlotRange[] Survey(IDataView data, bool hasNamedGroups, CancellationToken cancellation)
    {
        var taken = _names.All.Slots.Where(slot => _isTaken[slot]);
        var known = _known.SelectMany(feature => RangeOf(feature).Slots);
        if (taken.Union(known).Count() == _names.All.Count && _known.Length <= Limits.Features)
        {
            return [];
        }

        var marked = _annotated.Concat(_inherited).SelectMany(range => range.Slots).Concat(taken).ToHashSet();
        bool IsOpen(SlotRange range) => range.Count > 1 && !range.Slots.Any(marked.Contains);
        bool isTooWide = _names.All.Count - marked.Count + _annotated.Length > Limits.Features;
        bool mayBeHashed = isTooWide || _column.IsNormalized() || _column.HasSlotNames();
        IEnumerable<SlotRange> Nameless() =>
            _names
                .Nameless.SelectMany(range => range.RunsWhere(slot => !marked.Contains(slot)))
                .Where(range => mayBeHashed && range.Count >= OneHotSearch.LeastHashSlots);

        var sources = _names.UnprefixedSources();
        bool hasMovedValues = _inherited.Length > 0 || (hasNamedGroups && _column.IsNormalized());
        if (!isTooWide && !hasMovedValues && sources.Length == 0 && !_names.VectorRanges().Any(IsOpen) && !Nameless().Any())
        {
            return [];
        }

        var summaries = SlotSummary.Survey(data, [_column, .. sources], cancellation);
        _slots = summaries[0];
        var search = new OneHotSearch(data, _column, _slots);
        foreach (var (source, slots) in sources.Zip(summaries.Skip(1)))
        {
            foreach (var place in search.PlacesOf(slots))
            {
                _names.AddSource(place, source);
            }
        }

        return search.Confirm(_names.VectorRanges().Where(IsOpen), Nameless(), cancellation);
    }

    private bool IsFree(SlotRange range) =>
        range.First >= 0 && range.Count > 0 && range.Count <= _isTaken.Length - range.First && !range.Of(_isTaken).Contains(true);

    private void AddNamed(CategoricalFeature feature)
    {
        var (range, isVector) =
            feature.SlotCount > 0
                ? (new SlotRange(feature.FirstSlot, feature.SlotCount), feature.SlotCount > 1)
                : _names.Locate(feature.Name!);
        if (!IsFree(range))
        {
            throw ColumnErrors.Mismatch(
                $"CategoricalFeatures has slots {range.First} to {range.First + (range.Count - 1L)}, which overlap another entry or lie outside the {_isTaken.Length} slots of '{_column.Name}'."
            );
        }

        AddGroup(range, feature.Name, isVector);
    }

    /// <summary>Takes the slots of <c>FeaturizeTable</c>'s texts, also behind a later step. Those of a wanted category stay free.</summary>
    private void AddTexts(bool takesWords, Func<KnownFeature, bool> isUnwanted)
    {
        static bool HasText(DataViewSchema.Column column) => KnownFeature.In(column).Any(each => each.Part == FeaturePart.Words);

        foreach (var (source, offset) in _names.PlacesOf(HasText))
        {
            SlotRange PlaceOf(KnownFeature part) => new(offset + part.FirstSlot, part.SlotCount);

            var known = KnownFeature.In(source);
            foreach (var words in known.Where(each => each.Part == FeaturePart.Words && IsFree(PlaceOf(each))))
            {
                var category = Array.Find(known, each => each.Part == FeaturePart.Category && each.Name == words.Name);
                var number = Array.Find(known, each => each.Part == FeaturePart.Number && each.FirstSlot == RangeOf(words).End);
                bool isUsed = takesWords && !isUnwanted(words);
                PlaceOf(words).Of(_isTaken).Fill(true);
                (category is null ? [] : PlaceOf(category).Of(_isTaken)).Fill(takesWords);
                (number is null ? [] : PlaceOf(number).Of(_isTaken)).Fill(!isUsed);
                if (isUsed)
                {
                    _groups[PlaceOf(words).First] = new(words.Name, PlaceOf(words), FeatureKind.Text)
                    {
                        Terms = SlotNames.TermsOf(source, RangeOf(words), $"{words.Name}.", TextTermKind.Whole),
                    };
                }
                else if (category is null && !isUnwanted(words))
                {
                    _textsLeftOut.Add(words.Name);
                }
            }
        }
    }

    private void AddVectors(IEnumerable<FeatureInfo> vectors, CategoricalFeature[] named)
    {
        bool IsNamed(FeatureInfo vector) =>
            named.Any(feature =>
                feature.SlotCount > 0 ? vector.Range.Slots.Contains(feature.FirstSlot) : feature.Name == vector.Name
            );
        foreach (var vector in vectors.Where(vector => IsFree(vector.Range) && !IsNamed(vector)))
        {
            Add(vector);
        }
    }

    private void AddKnown(KnownFeature feature, bool isUnwanted)
    {
        var range = RangeOf(feature);
        if (IsFree(range) && isUnwanted)
        {
            range.Of(_isTaken).Fill(true);
        }
        else if (IsFree(range) && feature.Categories > 0)
        {
            Add(new FeatureInfo(feature.Name, range, FeatureKind.Category, _names.CategoriesOf(range, feature.Name)));
        }
    }

    /// <summary>A single slot holds codes, unless it is known to be a one-hot group of one category.</summary>
    private void AddGroup(SlotRange range, string? name, bool isOneHot)
    {
        var (ownName, categories) = isOneHot ? _names.Describe(range) : (_names.NameOf(range.First), []);
        var code = _slots is null || range.Count == 1 ? OneHotCode.Plain : OneHotCode.Of(range.Of(_slots));
        Add(new FeatureInfo(name ?? ownName, range, FeatureKind.Category, categories) { Code = code });
    }

    private void Add(FeatureInfo group)
    {
        group.Range.Of(_isTaken).Fill(true);
        _groups[group.FirstSlot] = group;
    }

    private void PassOver(string? name)
    {
        foreach (int slot in _names.All.Slots.Where(slot => name is not null && _names.NameOf(slot) == name))
        {
            _isTaken[slot] = true;
        }
    }

    private void WarnOfErasedGroups(Execution execution)
    {
        foreach (var range in _inherited.Where(range => range.Count > 1 && !range.Slots.Any(slot => _slots![slot].Varies)))
        {
            execution.WarnOf(
                FitWarningKind.ErasedFeature,
                $"The categories of '{_names.Describe(range).Name}' are the same in every row of '{_column.Name}'. If they differ in the data, a normalizer has erased them, as NormalizeLogMeanVariance does: apply it to the numbers only, or leave it out."
            );
        }
    }

    private void WarnOfTextsLeftOut(Execution execution)
    {
        if (_textsLeftOut.Count == 0)
        {
            return;
        }

        string names = string.Join(", ", _textsLeftOut.Select(name => $"'{name}'"));
        const string Reason =
            "only ChoquetKnnAuto learns from words, given at least 20 different rows, several labels and at most 200 classes";
        if (_groups.Count == 0 && !_isTaken.Contains(false))
        {
            throw ColumnErrors.Mismatch($"There is nothing to learn from but the text in {names}, and {Reason}.");
        }

        execution.WarnOf(FitWarningKind.TextLeftOut, $"The text in {names} is left out: {Reason}.");
    }

    private FeatureLayout Layout()
    {
        int[] firsts = [.. _names.All.Slots.Where(slot => !_isTaken[slot] || _groups.ContainsKey(slot))];

        // A constant slot changes no distance, so it need not count against the limit. A model needs one feature, though.
        if (firsts.Length > Limits.Features && _slots is { } slots)
        {
            firsts = [.. firsts.Where(slot => _isTaken[slot] || slots[slot].Varies).DefaultIfEmpty()];
        }

        if (firsts.Length == 0)
        {
            throw ColumnErrors.Mismatch(
                $"The feature column '{_column.Name}' holds only the label, the weights, the groups and the ids. Add a column to learn from."
            );
        }

        RequireAtMost(firsts.Length, Limits.Features, _column, "features that vary");
        FeatureInfo FeatureAt(int slot) =>
            _groups.GetValueOrDefault(slot) ?? new FeatureInfo(_names.NameOf(slot), new SlotRange(slot, 1), FeatureKind.Number);
        return new FeatureLayout([.. firsts.Select(FeatureAt)], _isTaken.Length);
    }
}
