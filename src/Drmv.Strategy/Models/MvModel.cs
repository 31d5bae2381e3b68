namespace Drmv.Strategy.Models;

/// <summary>Plain mean-variance, which takes no radius.</summary>
internal sealed class MvModel() : MeanVarianceModel(Model.Mv, "mv", ModelFeatures.None);
