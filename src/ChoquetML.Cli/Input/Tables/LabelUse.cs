namespace ChoquetML.Cli.Input.Tables;

/// <summary>What the labels of a file are read for, once a model is trained.</summary>
internal enum LabelUse
{
    None,
    Testing,
    Learning,
}
