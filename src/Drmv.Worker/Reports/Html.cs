using System.Text.Encodings.Web;
using System.Text.Unicode;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Drmv.Worker.Reports;

/// <summary>Turns Razor markup into text.</summary>
/// <remarks>
/// A component's parameters must be public, and the program's types are not. So markup that shows such a type is an internal
/// <c>Of</c> method that gives a fragment, which the compiler checks like any other call.
/// </remarks>
internal static class Html
{
    /// <summary>The default encoder is as safe, but writes θ and every other letter beyond ASCII as a number.</summary>
    private static readonly ServiceProvider Services =
        new ServiceCollection().AddSingleton(HtmlEncoder.Create(UnicodeRanges.All)).BuildServiceProvider();

    public static async Task<string> RenderAsync(RenderFragment page)
    {
        await using var renderer = new HtmlRenderer(Services, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(Root.Page)] = page });
        return await renderer.Dispatcher.InvokeAsync(async () =>
            $"<!DOCTYPE html>\n{(await renderer.RenderComponentAsync<Root>(parameters)).ToHtmlString()}\n");
    }

    private sealed class Root : ComponentBase
    {
        [Parameter]
        public RenderFragment? Page { get; set; }

        protected override void BuildRenderTree(RenderTreeBuilder builder) => builder.AddContent(0, Page);
    }
}
