namespace Drmv.Worker.Reports;

/// <summary>The one stylesheet, which stands inside every page.</summary>
/// <remarks>Models take Okabe and Ito's colours, and stacked weights Paul Tol's muted ones. Both were made for colour-blind readers.</remarks>
internal static class Stylesheet
{
    public const string Css = Theme + Layout + Tables + Charts;

    private const string Theme = """
        :root {
          color-scheme: light dark;
          --page: #f5f6f8; --surface: #fff; --text: #1a2230; --muted: #556070; --rule: #dfe3e9; --link: #0b62a4;
          --caution: #fdf3d7; --caution-edge: #c98a00; --grave: #fde7dc; --grave-edge: #b84500;
          --better-shade: #86bde6; --worse-shade: #f3ac6b; --bar-shade: #d3e6f5;
          --grid: #e9ecf0; --axis: #aab2bd; --benchmark: #8a93a0;
          --model1: #0072b2; --model2: #d55e00; --model3: #009e73; --model4: #cc79a7; --model5: #e69f00;
          --band1: #332288; --band2: #88ccee; --band3: #117733; --band4: #ddcc77; --band5: #882255;
          --band6: #44aa99; --band7: #aa4499; --band8: #999933; --band9: #cc6677;
          --other1: #7b8594; --other2: #a3abb7; --other3: #c8cdd5; --other4: #e4e7eb;
        }
        @media screen and (prefers-color-scheme: dark) {
          :root {
            --page: #10141a; --surface: #191f28; --text: #e6eaf0; --muted: #a3adbb; --rule: #2c3542; --link: #7cc0f0;
            --caution: #352c12; --caution-edge: #e6b422; --grave: #3d2114; --grave-edge: #ff8f4d;
            --better-shade: #1b5786; --worse-shade: #86430f; --bar-shade: #213f58;
            --grid: #262e3a; --axis: #566171; --benchmark: #8a93a0;
            --model1: #56b4e9; --model2: #f0803c; --model3: #1fbf92; --model4: #dd94bd; --model5: #f0e442;
            --band1: #6355c7; --band3: #1d8c45; --band5: #a3376d;
            --other1: #8d97a6; --other2: #687281; --other3: #495261; --other4: #303845;
          }
        }

        """;

    private const string Layout = """
        * { box-sizing: border-box; }
        body {
          max-width: 1040px; margin: 0 auto; padding: 32px 24px; background: var(--page); color: var(--text); overflow-wrap: break-word;
          font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif; print-color-adjust: exact;
        }
        h1, h2, h3, p, dl, dd, figure, pre { margin: 0; }
        h1 { font-size: 28px; line-height: 1.2; font-weight: 650; letter-spacing: -.01em; }
        h2 { font-size: 20px; font-weight: 650; margin-top: 24px; }
        h3, summary { font-size: 15px; font-weight: 650; }
        strong { font-weight: 650; }
        a { color: var(--link); }
        code, pre { font: 13px/1.5 ui-monospace, "SF Mono", Consolas, monospace; }
        pre { padding: 10px 12px; border-radius: 6px; background: var(--page); white-space: pre-wrap; }
        small { display: block; font-size: 12px; font-weight: 400; color: var(--muted); }
        header, main, section { display: grid; grid-template-columns: minmax(0, 1fr); gap: 14px; }
        header { gap: 6px; margin-bottom: 14px; }
        header .notice { margin-top: 8px; }
        footer { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 4px 24px; margin-top: 32px; }
        footer, .note { color: var(--muted); font-size: 13px; }
        .brand { color: var(--link); font-size: 13px; font-weight: 700; letter-spacing: .12em; text-transform: uppercase; }
        .summary { color: var(--muted); }
        .unseen { position: absolute; width: 1px; height: 1px; margin: 0; overflow: hidden; clip-path: inset(50%); }
        .card, .tiles > div { padding: 16px 20px; border: 1px solid var(--rule); border-radius: 10px; background: var(--surface); }
        .card .card { padding: 12px 0 0; border: 0; border-top: 1px solid var(--rule); border-radius: 0; }
        .card > * + * { margin-top: 8px; }
        .card > h3 + .note { margin-top: 0; }
        .pair { display: flex; flex-wrap: wrap; gap: 14px; }
        .pair:empty { display: none; }
        .pair > * { flex: 1 1 420px; max-width: 100%; }
        .pair:has(.verdict):has(thead th:nth-child(5)) > * { flex-basis: 100%; }
        .notice { padding: 10px 16px; border-left: 4px solid var(--caution-edge); border-radius: 6px; background: var(--caution); }
        .notice.grave { border-color: var(--grave-edge); background: var(--grave); }
        .verdict > h3 { color: var(--muted); font-weight: 400; }
        .verdict > .standing { margin-top: 0; font-size: 24px; line-height: 1.25; font-weight: 650; }
        .verdict > .card { margin-top: 14px; }
        .standing.better { color: var(--link); }
        .standing.worse { color: var(--grave-edge); }
        .tiles { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 14px; }
        .tiles dt { color: var(--muted); font-size: 13px; }
        .tiles dd { font-size: 22px; font-weight: 650; font-variant-numeric: tabular-nums; }
        .facts { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 8px 24px; }
        .facts > * + * { margin: 0; }
        .facts dt { color: var(--muted); }
        summary { cursor: pointer; }
        summary span, .card details summary { color: var(--muted); font-size: 13px; font-weight: 400; }
        @media (max-width: 760px) {
          body { padding: 20px 12px; }
          h1 { font-size: 23px; }
          .card, .tiles > div { padding: 12px 14px; }
          .tiles { grid-template-columns: repeat(2, minmax(0, 1fr)); }
          .tiles dd { font-size: 18px; }
          .facts { display: block; }
          .facts > dd + dt { margin-top: 10px; }
        }
        @media print { figure, .tiles, .verdict { break-inside: avoid; } h2 { break-after: avoid; } }

        """;

    private const string Tables = """
        .scroll {
          overflow-x: auto;
          background: linear-gradient(to left, var(--surface) 50%, transparent) right / 32px 100% no-repeat local,
            linear-gradient(to left, var(--axis), transparent) right 1px center / 10px calc(100% - 4px) no-repeat;
        }
        table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
        th, td { padding: 5px 8px; text-align: right; vertical-align: baseline; font-weight: 400; }
        td { white-space: nowrap; }
        th:first-child { position: sticky; left: 0; padding-left: 0; background: var(--surface); }
        .verdict + .card th:first-child { min-width: 9em; }
        thead th { color: var(--muted); font-size: 13px; font-weight: 600; vertical-align: bottom; }
        tbody tr { border-top: 1px solid var(--rule); }
        .label, .prose { text-align: left; }
        .prose { min-width: 14em; white-space: normal; }
        tbody th:has(+ .prose, + td.label) { min-width: 4em; }
        tbody tr:has(.prose) th.label, tbody tr:has(td.label) th.label:not(:has(a)) { white-space: nowrap; }
        th small { white-space: normal; }
        td[style^="--bar"] {
          background: linear-gradient(var(--bar-shade), var(--bar-shade)) no-repeat 4px 50% / calc(var(--bar) * (100% - 8px)) 64%;
        }
        td[style^="--bar"]:last-child { width: 80%; }
        td[style^="--better"] { background: color-mix(in srgb, var(--better-shade) calc(var(--better) * 100%), var(--surface)); }
        td[style^="--worse"] { background: color-mix(in srgb, var(--worse-shade) calc(var(--worse) * 100%), var(--surface)); }
        .heat td { padding-inline: 3px; border: 2px solid var(--surface); font-weight: 600; }
        .heat td, .heat th + th { text-align: center; }
        .heat td small { color: inherit; font-size: 11px; }
        .heat tbody tr { border: 0; }
        @media (max-width: 760px) {
          table { font-size: 13px; }
          .heat table, thead th { font-size: 12px; }
          th, td { padding: 5px 4px; }
        }

        """;

    private const string Charts = """
        figure { container-type: inline-size; }
        svg { display: block; width: 100%; height: auto; overflow: visible; }
        svg text { fill: var(--muted); font-size: 12px; }
        svg.narrow { display: none; max-width: 440px; margin-inline: auto; }
        @container (max-width: 820px) { svg.wide text { font-size: 15px; } }
        @container (max-width: 620px) { svg.wide { display: none; } svg.narrow { display: block; } }
        @container (min-width: 400px) { svg.narrow text { font-size: 10px; } }
        .legend { display: flex; flex-wrap: wrap; gap: 2px 18px; margin-bottom: 0; padding: 0; list-style: none; font-size: 13px; }
        .legend li { min-width: 0; }
        .legend i { display: inline-block; width: 11px; height: 11px; margin-right: 6px; border-radius: 3px; vertical-align: -1px; }
        .legend span { color: var(--muted); }
        """;
}
