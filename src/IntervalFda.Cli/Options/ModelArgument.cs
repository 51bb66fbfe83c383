namespace IntervalFda.Cli;

internal static class ModelArgument
{
    /// <summary>Reads MODEL, and hands it to the action for its kind.</summary>
    public static void Open(string path, Action<IntervalModel> ofRegression, Action<DynamicModel> ofDynamic)
    {
        object state = ModelFile.Load<object>(path);
        if (state is ModelState regression)
        {
            ofRegression(new(regression));
        }
        else
        {
            ofDynamic(new((Dynamic.Running.DynamicState)state));
        }
    }
}
