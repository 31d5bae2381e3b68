using Drmv.Worker.Output;

namespace Drmv.Worker.Reports.Tables;

internal static class BrokerTables
{
    /// <summary>Those that did not fill come first.</summary>
    public static ReportTable Orders(BrokerSummary summary) => new(
        "Orders at the broker",
        [TableColumn.Label("Ticker"), TableColumn.Label("Side"), TableColumn.Prose("Status"), .. BrokerText.Header[3..].Select(name => new TableColumn(name))],
        [
            .. from order in summary.Orders.OrderBy(order => order.IsFilled())
               let cells = BrokerText.Cells(order)
               select (TableCell[])[cells[1], cells[0], new(cells[2]) { Detail = BrokerText.Reason(order) }, .. cells[3..].Select(cell => new TableCell(cell))],
        ])
    {
        Note = $"For the decision of {summary.State.Target?.Week:O}. {BrokerText.Slippage(summary)}".TrimEnd(),
    };
}
