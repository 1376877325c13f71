from benchmarks.harness import command


def test_the_peak_memory_of_a_command_leaves_out_that_of_the_benchmark():
    held = b"x" * 300 * 2**20
    assert 5 < command("--version").megabytes < len(held) / 2**20
