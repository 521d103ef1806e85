using Microsoft.Playwright;

namespace Sidelobe.Web.Tests.Support;

/// <summary>The Chromium on the PATH, headless and kept off the network.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? playwright;
    private IBrowser? browser;

    public async Task InitializeAsync()
    {
        if (Installed.Find("chromium", "chromium-browser") is { } program)
        {
            playwright = await Playwright.CreateAsync();
            browser = await playwright.Chromium.LaunchAsync(new()
            {
                ExecutablePath = program,
                Args =
                [
                    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                    "--disable-component-update", "--disable-sync",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                ],
            });
        }
    }

    public async Task<IBrowserContext> OpenAsync(BrowserNewContextOptions options)
    {
        Installed.Require("chromium", browser is not null);
        Assertions.SetDefaultExpectTimeout(30_000);
        return await browser!.NewContextAsync(options);
    }

    public async Task DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }
}
