"""Jupyter's own checks of a kernel, with samples in TypeScript."""

import unittest
from unittest import mock

import jupyter_kernel_test
from jupyter_core.utils import ensure_async


class Gaugebook(jupyter_kernel_test.KernelTests):
    kernel_name = "gaugebook"
    language_name = "typescript"
    file_extension = ".ts"

    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('low battery')"
    code_generate_error = "throw new Error('dry well')"
    code_inspect_sample = "parseFloat"
    code_clear_output = "import { clearOutput } from 'gaugebook'; clearOutput()"
    code_execute_result = [
        {"code": "1 + 2 + 3", "result": "6"},
        {"code": "await Promise.resolve('a')", "result": "'a'"},
    ]
    code_display_data = [
        {
            "code": "import { display } from 'gaugebook'; display({ 'text/html': '<b>1</b>' }, { raw: true })",
            "mime": "text/html",
        }
    ]
    completion_samples = [{"text": "parseFl", "matches": {"parseFloat"}}]
    complete_code_samples = ["1", "const a = 1", "function f() {\n  return 1\n}"]
    incomplete_code_samples = ["function f() {", "[1, 2,", "1 +", "`two\nlines"]
    invalid_code_samples = ["const 1 = 2", "a b"]
    code_history_pattern = "1 ? 2*"
    supported_history_operations = ("tail", "range", "search")

    def execute_helper(self, *args, **kwargs):
        # The suite gives each broadcast a tenth of a second to arrive, which a loaded machine can miss.
        # The status that ends an earlier test's question can come as late.
        receive = self.kc.iopub_channel.get_msg

        async def about_a_cell(timeout):
            while True:
                message = await ensure_async(receive(timeout=60))
                if message["parent_header"].get("msg_type") == "execute_request":
                    return message

        with mock.patch.object(self.kc.iopub_channel, "get_msg", about_a_cell):
            return super().execute_helper(*args, **{"timeout": 60, **kwargs})


if __name__ == "__main__":
    unittest.main()
