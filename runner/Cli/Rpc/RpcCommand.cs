using System.Collections.Concurrent;
using System.CommandLine;
using System.Text;
using System.Text.Json;
using Sidelobe.Cli.Commands;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Rpc;

/// <summary>Runs the commands of another program, any number at once, until its standard input ends.</summary>
internal sealed class RpcCommand : Verb
{
    public const int Protocol = 1;

    private const string FaultPrefix = "error: ";

    private readonly ConcurrentDictionary<long, CancellationTokenSource> running = new();
    private readonly ClusterPool clusters = new();

    /// <summary>Trees of commands that no call is using. Building one takes longer than a small call.</summary>
    private readonly ConcurrentBag<Command> idle = [];

    public RpcCommand()
        : base("rpc", "Run commands for another program, over standard input and output")
    {
        Remarks = ["The Python package talks to this command. The manual's page on the protocol has its messages."];
        Examples = ["rpc"];
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var replies = new Replies(terminal.Out.BaseStream);
        replies.Send(0, Greet);
        var calls = new List<Task>();
        await Task.Factory.StartNew(Serve, cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        // The program has ended, so nobody waits for these. Their jobs store what is finished.
        await Task.WhenAll(running.Values.Select(call => call.CancelAsync()));
        await Task.WhenAll(calls).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;

        void Serve()
        {
            using var input = new BufferedStream(Console.OpenStandardInput(), 1 << 16);
            while (Call.Read(input) is { } call)
            {
                if (call.IsCancel)
                {
                    _ = running.GetValueOrDefault(call.Id)?.CancelAsync();
                    continue;
                }

                var stop = new CancellationTokenSource();
                if (!running.TryAdd(call.Id, stop))
                {
                    throw new BadInputException($"call {call.Id} is still running");
                }

                calls.RemoveAll(task => task.IsCompleted);
                calls.Add(Task.Run(() => AnswerAsync(call, replies, stop.Token), CancellationToken.None));
            }
        }
    }

    /// <summary>Leaves out the commands that would open a port or take over the standard streams.</summary>
    private static Command Build()
    {
        var root = CommandLine.Build();
        var unfit = root.Subcommands.Where(each => each is ServeCommand or SiloCommand or RpcCommand).ToList();
        foreach (var command in unfit)
        {
            root.Subcommands.Remove(command);
        }

        root.Add(new SetsCommand());
        return root;
    }

    /// <summary>Lists each command's options, so that a client needs no copy of them.</summary>
    private void Greet(Utf8JsonWriter json)
    {
        var root = Build();
        json.WriteNumber("protocol", Protocol);
        json.WriteString("version", CommandLine.Version);
        json.WriteStartObject("commands");
        foreach (var command in root.Subcommands)
        {
            json.WriteStartObject(command.Name);
            foreach (var option in Usage.OptionsOf(command).DistinctBy(option => option.Name))
            {
                var isReading = ReadingOptions.Include(option);
                json.WriteString(
                    option.Name[2..],
                    (isReading ? "reading " : "") + option.Arity.MaximumNumberOfValues switch
                    {
                        0 => "switch",
                        1 => "value",
                        _ => "repeated",
                    });
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
        idle.Add(root);
    }

    private async Task AnswerAsync(Call call, Replies replies, CancellationToken cancel)
    {
        string? fault = null;
        var errors = new StreamWriter(new LineSink(Tell), bufferSize: 256) { AutoFlush = true };
        var terminal = new Terminal(new LineSink(Print), errors, bufferSize: 2048)
        {
            Caller = new Caller(call.Id, replies, clusters, StoresNothing: !call.Stores),
        };
        var code = ExitCode.Done;
        if (call.Disconnect is { } gateways)
        {
            await clusters.CloseAsync(gateways);
        }
        else
        {
            var root = idle.TryTake(out var unused) ? unused : Build();
            var attachments = new Attachments(call.Files, call.Outputs);
            code = await attachments.UseAsync(() => CommandLine.RunAsync(call.Words, terminal, cancel, root));
            idle.Add(root);
            foreach (var (name, bytes) in attachments.Written)
            {
                replies.SendFile(call.Id, name, bytes);
            }
        }

        running.TryRemove(call.Id, out _);
        replies.Send(call.Id, json =>
        {
            json.WriteNumber("exit", (int)code);
            json.WriteString("error", fault);
        });

        void Print(byte[] line) => replies.Send(call.Id, json =>
        {
            if (call.Words.Contains("--json") && line is [(byte)'{', .., (byte)'}'])
            {
                json.WritePropertyName("line");
                json.WriteRawValue(line, skipInputValidation: true);
            }
            else
            {
                json.WriteString("text", line);
            }
        });

        void Tell(byte[] line)
        {
            var text = Encoding.UTF8.GetString(line);
            if (text.StartsWith(FaultPrefix, StringComparison.Ordinal))
            {
                fault = text[FaultPrefix.Length..];
            }
            else
            {
                replies.Send(call.Id, json => json.WriteString("note", text));
            }
        }
    }
}
