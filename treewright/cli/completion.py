"""`treewright completion`."""

import click
from click.shell_completion import get_completion_class

from treewright.cli.arguments import examples
from treewright.cli.common import SUCCESS, write_document


@click.command(
    epilog=examples(
        ("See the script for Bash", "completion bash"),
    )
)
@click.argument("shell", type=click.Choice(("bash", "zsh", "fish")))
@click.pass_context
def completion(context: click.Context, shell: str) -> int:
    """Print the script that makes a shell complete words at Tab.

    \b
    Add its line to the shell's start-up file:
      ~/.bashrc                   eval "$(treewright completion bash)"
      ~/.zshrc, after compinit    eval "$(treewright completion zsh)"
      ~/.config/fish/config.fish  treewright completion fish | source
    """
    script = get_completion_class(shell)
    assert script
    root = context.find_root().command
    write_document(script(root, {}, "treewright", "_TREEWRIGHT_COMPLETE").source())
    return SUCCESS
