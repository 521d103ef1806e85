using System.Net;
using System.Text.RegularExpressions;
using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Web.Tests.Page;

/// <summary>The page as one process serves it, while others write to the store and to the user's files.</summary>
public sealed class StoreViewTests : IAsyncLifetime, IDisposable
{
    private readonly Scratch folder = new();
    private readonly CancellationTokenSource stop = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private SidelobeClient reader = null!;
    private Task serving = Task.CompletedTask;

    private string Store => folder["store.db"];

    [Fact]
    public async Task A_record_opens_under_the_subject_and_job_through_which_it_was_reached()
    {
        await VerifyAsync("work.csv", "1,1,1,-1");
        var final = await VerifyAsync("final.csv", "1,1,1,-1");
        await VerifyAsync("work.csv", "1,1,1,1");

        foreach (var list in new[] { $"/results?job={final.Id}", "/results?subject=final.csv" })
        {
            var page = await FollowAsync(list, "/results/");
            Assert.DoesNotContain("work.csv", page);
            Assert.Contains("final.csv --values --claim", page);
            Assert.Contains($"/jobs/{final.Id}", page);
        }

        Assert.Contains("1 old record left out", await http.GetStringAsync("/results?subject=work.csv"));
        Assert.Contains("has changed since", await FollowAsync("/results?subject=work.csv&old=true", "/results/"));
    }

    [Fact]
    public async Task A_definition_is_found_by_its_own_name_and_by_any_spelling_of_its_path()
    {
        await VerifyAsync("d.toml", "name = 'squares'\nalphabet = 5\nlength = 5\nexponent = 't^2'");

        foreach (var name in new[] { "squares", "d.toml", $"{folder.Root}/./d.toml" })
        {
            Assert.Contains("holds", await http.GetStringAsync($"/api/results?subject={Uri.EscapeDataString(name)}"));
        }
    }

    [Theory]
    [InlineData("", "subject,parameters,claim,verdict,evidence,length,size,peak,ratio")]
    [InlineData("?columns=size,twice%3D2*length", "size,twice\n1,8")]
    public async Task An_export_has_the_columns_that_are_shown(string query, string start)
    {
        await VerifyAsync("a.csv", "1,1,1,-1");

        Assert.StartsWith($"{start}\n", await FollowAsync($"/results{query}", "/export"));
    }

    [Fact]
    public async Task A_refused_picture_gives_the_command_that_draws_it()
    {
        await VerifyAsync("a.csv", "1,1,1,-1");
        var record = await reader.QueryAsync(new()).SingleAsync();

        using var refusal = await http.GetAsync($"/results/{record.Id}/plot.png?pair=0,9");

        Assert.Equal(HttpStatusCode.BadRequest, refusal.StatusCode);
        Assert.Contains("sidelobe plot correlation", await refusal.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_store_that_is_deleted_or_replaced_is_shown_as_it_is()
    {
        await VerifyAsync("a.csv", "1,1,1,-1");
        Assert.Contains("a.csv", await http.GetStringAsync("/results"));

        File.Delete(Store);
        Assert.Contains("no records here", await http.GetStringAsync("/results"));

        await VerifyAsync("b.csv", "1,1,1,-1");
        Assert.Contains("b.csv", await http.GetStringAsync("/results"));
    }

    [Fact]
    public async Task A_job_whose_command_has_ended_is_called_interrupted()
    {
        await using (var writer = await SidelobeClient.EmbedAsync(new() { Store = Store, Threads = 1 }))
        {
            await writer.SubmitAsync(new(new Subject("laz-c", "p=1009..2000")));
        }

        Assert.Contains(">interrupted<", await http.GetStringAsync("/"));
    }

    public async Task InitializeAsync()
    {
        reader = await SidelobeClient.EmbedAsync(new() { Store = Store, Threads = 1 });
        var open = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        serving = ResultsServer.RunAsync(reader, "http://127.0.0.1:0", [], open.SetResult, stop.Token);
        await await Task.WhenAny(serving, open.Task);
        http.BaseAddress = new Uri(await open.Task);
    }

    public async Task DisposeAsync()
    {
        await stop.CancelAsync();
        await serving;
        await reader.DisposeAsync();
        folder.Dispose();
    }

    public void Dispose()
    {
        http.Dispose();
        stop.Dispose();
    }

    private async Task<JobInfo> VerifyAsync(string name, string text)
    {
        var path = folder[name];
        await File.WriteAllTextAsync(path, text);
        List<Input> inputs = [];
        string[] reading = TypedSubject.IsDefinition(name) ? [] : ["--values"];
        var subject = new TypedSubject(path, [], reading).Load(inputs, _ => { });
        await using var writer = await SidelobeClient.EmbedAsync(new() { Store = Store, Threads = 1 });
        return await writer.WaitAsync((await writer.SubmitAsync(new(subject) { Claims = ["perfect"] }, inputs)).Id);
    }

    /// <summary>What the first link of a page that starts so leads to.</summary>
    private async Task<string> FollowAsync(string page, string start)
    {
        var link = Regex.Match(await http.GetStringAsync(page), $"href=\"({start}[^\"]*)\"").Groups[1].Value;
        return await http.GetStringAsync(WebUtility.HtmlDecode(link));
    }
}
