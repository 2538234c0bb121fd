local seen, said = {}, nil
vim.notify = function(message) said = message end

local function wait(what, condition)
  assert(vim.wait(60000, condition, 20), "waited in vain for " .. what)
end

local function fault()
  return vim.diagnostic.get(0, { lnum = 0 })[1]
end

local function parse(sentence)
  said = nil
  vim.cmd("TreewrightParse " .. sentence)
  wait("a parse", function() return said ~= nil end)
  return said
end

local function session()
  vim.cmd("edit english.mph")
  wait("a diagnostic", function() return fault() ~= nil end)
  local found = fault()
  seen.underlined = vim.fn.getline(1):sub(found.col + 1, found.end_col)
  seen.message = found.message

  vim.api.nvim_buf_set_text(0, 0, found.col + 2, 0, found.col + 2, { "e" })
  wait("the diagnostic to go", function() return fault() == nil end)
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = 60000 })
  else
    vim.lsp.buf.formatting_sync(nil, 60000)
  end
  seen.formatted = vim.fn.getline(1)

  seen.parsed = parse("John 𐌰𐌱")
  seen.clash = parse("John love Mary")

  vim.fn.cursor(1, vim.fn.getline(1):find("sleep") + 1)
  vim.cmd("normal gd")
  wait("the definition", function() return vim.fn.expand("%:t") ~= "english.mph" end)
  seen.file, seen.line, seen.kind = vim.fn.expand("%:t"), vim.fn.getline("."), vim.bo.filetype
  seen.servers = #(vim.lsp.get_clients or vim.lsp.get_active_clients)()

  vim.cmd("TreewrightExamples")
  wait("the examples", function() return vim.fn.expand("%:t") == "sleep.suite" end)
  seen.examples = table.concat(vim.fn.getline(1, "$"), "\n")
  vim.fn.writefile({ vim.json.encode(seen) }, vim.env.SEEN)
end

local passed, failure = pcall(session)
io.stderr:write(failure or "")
vim.cmd(passed and "qall!" or "cquit")
