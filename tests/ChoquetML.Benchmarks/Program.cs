using ChoquetML.Benchmarks;
using ChoquetML.Benchmarks.Shifts;
using ChoquetML.Benchmarks.Tables;

// Each study prints the Markdown tables of the manual.
Dictionary<string, Action> studies = new()
{
    ["speed"] = SpeedStudy.Narrow,
    ["wide"] = SpeedStudy.Wide,
    ["answers"] = AnswerStudy.Run,
    ["plan"] = PlanStudy.Run,
    ["factor"] = FactorStudy.Run,
    ["scale"] = ScaleStudy.Run,
    ["sweep"] = () => SweepStudy.Run(args[1..]),
    ["approximation"] = ApproximationStudy.Run,
    ["tables"] = TableStudy.AgainstLightGbm,
    ["ablation"] = TableStudy.Ablation,
    ["coverage"] = () => CoverageStudy.Run(args[1..]),
    ["later"] = () => LaterStudy.Run(args[1..]),
    ["groups"] = GroupStudy.Run,
    ["gaps"] = GapStudy.Run,
    ["null"] = () => NullStudy.Run(args[1..]),
    ["reasons"] = () => ReasonStudy.Run(args[1..]),
    ["update"] = UpdateStudy.Updates,
    ["drift"] = UpdateStudy.FalseAlarms,
    ["squares"] = AutoStudy.Squares,
    ["paper"] = AutoStudy.Paper,
    ["large"] = AutoStudy.Large,
    ["rivals"] = RivalStudy.Run,
    ["anomalies"] = AnomalyStudy.Run,
    ["regression"] = RegressionStudy.Run,
};

if (args is [ScaleStudy.CaseCommand, var scaleCase])
{
    ScaleStudy.RunCase(scaleCase);
    return 0;
}

if (args is [Workload.CaseCommand, var training, var queries, var trainer])
{
    Workload.RunCase(training, queries, trainer);
    return 0;
}

// Some studies take more: the names of the tables or trainers to run.
if (
    args is not [var name, .. var rest]
    || (rest.Length > 0 && name is not ("coverage" or "later" or "null" or "reasons" or "sweep"))
    || !studies.TryGetValue(name, out var study)
)
{
    Console.Error.WriteLine($"Name one study: {string.Join(", ", studies.Keys)}.");
    return 2;
}

if (name is not ("scale" or "sweep") && ReferenceData.SkipReason is { } reason)
{
    Console.Error.WriteLine(reason);
    return 1;
}

study();
return 0;
