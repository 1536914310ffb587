-- Edits p.pl with Neovim's own client, and writes what it saw to seen.json.
local seen = {}

local function findings(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), 'expected ' .. count .. ' findings')
  return vim.tbl_map(function(it) return { it.lnum, it.col, it.code or it.user_data.lsp.code } end, vim.diagnostic.get(0))
end

local function session()
  vim.cmd('edit p.pl')
  local id = vim.lsp.start_client({ name = 'telltale', cmd = { vim.env.TELLTALE, 'lsp' }, root_dir = vim.fn.getcwd(),
    on_exit = function(status) seen.status = status end })
  vim.lsp.buf_attach_client(0, id)
  local client = vim.lsp.get_client_by_id(id)
  local function ask(method, params)
    return assert(client.request_sync('textDocument/' .. method, params, 60000, 0)).result
  end
  seen.opened = findings(1)

  vim.api.nvim_buf_set_text(0, 1, 8, 1, 12, { '0' })
  findings(0)
  vim.api.nvim_buf_set_lines(0, 2, 2, true, { "go(N) :- atom('é😀'), lne([], N)." })
  seen.typed = findings(1)

  vim.api.nvim_win_set_cursor(0, { 3, seen.typed[1][2] })
  local here = vim.lsp.util.make_range_params(0, client.offset_encoding)
  here.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask('codeAction', here)[1].edit, client.offset_encoding)
  findings(0)
  seen.repaired = vim.api.nvim_buf_get_lines(0, 2, 3, true)[1]

  local cursor = vim.lsp.util.make_position_params(0, client.offset_encoding)
  seen.hover = ask('hover', cursor).contents.value
  vim.lsp.util.jump_to_location(ask('definition', cursor)[1], client.offset_encoding)
  seen.definition = vim.api.nvim_win_get_cursor(0)

  client.stop()
  vim.wait(60000, function() return seen.status ~= nil end)
end

seen.error = select(2, pcall(session))
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
vim.cmd('qall!')
