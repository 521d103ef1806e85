using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Sidelobe.Client;
using Sidelobe.Web.Hosting;
using Sidelobe.Web.Pages;

namespace Sidelobe.Web;

/// <summary>Which path gives what.</summary>
internal sealed class Routes(SidelobeClient client)
{
    private readonly Archive archive = new(client);

    // Slow work waits in a line of its own, so that it cannot hold up progress and records.
    private readonly RateLimiter light = WorkLimit.Create(running: 4, waiting: 64);
    private readonly RateLimiter heavy = WorkLimit.Create(running: 1, waiting: 8);

    public Task<Reply> AnswerAsync(HttpRequest request, CancellationToken cancel)
    {
        var path = request.Path.ToString().Split('/', StringSplitOptions.RemoveEmptyEntries);
        var query = new Query(request.Query);
        var line = path is ["export"] or ["results", _, _] ? heavy : light;
        return line.RunAsync(() => AnswerAsync(path, query, cancel), cancel);
    }

    private async Task<Reply> AnswerAsync(string[] path, Query query, CancellationToken cancel) => path switch
    {
        [] or ["jobs"] => JobsPage.Render(await archive.JobsAsync(query, cancel), archive.IsLocal),
        ["jobs", var id] => JobPage.Render(await archive.JobAsync(id, cancel), archive.IsLocal),
        ["results"] => await RecordsPage.RenderAsync(archive, query),
        ["results", var id] => await RecordAsync(id, query, cancel),
        ["results", var id, "plot.png" or "plot.svg"] => await Pictures.DrawAsync(archive, id, path[2], query, cancel),
        ["results", var id, "set.txt"] => Downloads.Set(await archive.RecordAsync(id, query, cancel)),
        ["export"] => await Downloads.TableAsync(archive, query, cancel),
        ["api", "jobs"] => JsonApi.Jobs(await archive.JobsAsync(query, cancel)),
        ["api", "jobs", var id] => JsonApi.Job(await archive.JobAsync(id, cancel)),
        ["api", "results"] => JsonApi.Records(await archive.RecordsAsync(query), query),
        ["api", "results", var id] => JsonApi.Record(await archive.RecordAsync(id, query, cancel)),
        ["assets", "site.css"] => Asset(path[1], "text/css"),
        ["assets", "site.js"] => Asset(path[1], "text/javascript"),
        ["assets", "icon.svg"] => Asset(path[1], "image/svg+xml"),
        _ => throw new RefusalException(404, "There is nothing at this address."),
    };

    private async Task<Reply> RecordAsync(string id, Query query, CancellationToken cancel)
    {
        var record = await archive.RecordAsync(id, query, cancel);
        return RecordView.Render(record, await Pictures.OptionsAsync(archive, record, query, cancel), query);
    }

    private static Reply Asset(string name, string type)
    {
        using var reader = new StreamReader(typeof(Routes).Assembly.GetManifestResourceStream(name)!);
        return Reply.Text(type, reader.ReadToEnd());
    }
}
