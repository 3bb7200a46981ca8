-- Does in Neovim what a user would: waits for the hint on a filtering loop, moves
-- there, presses gra, picks the quick fix and saves. It prints what the user sees.

local function say(text) io.stdout:write(text, "\n") end

local function await(what, done)
  assert(vim.wait(5 * 60 * 1000, done, 50), "gave up waiting for " .. what)
end

local function filterHint()
  return vim.iter(vim.diagnostic.get(0)):find(function(d)
    return d.source == "loopfilter" and d.code == "filter"
  end)
end

local function takeQuickFix()
  assert(vim.wait(60 * 1000, function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end, 50), "no client attached")
  await("the diagnostic", filterHint)
  local hint = filterHint()
  say("diagnostic: " .. hint.message)

  local picked = false
  vim.ui.select = function(items, _, choose)
    for _, item in ipairs(items) do
      say("offered: " .. item.action.title)
    end
    choose(vim.iter(items):find(function(item) return vim.startswith(item.action.title, "Replace with ") end))
    picked = true
  end
  vim.api.nvim_win_set_cursor(0, { hint.lnum + 1, hint.col })
  vim.cmd.normal("gra")
  await("the menu", function() return picked end)
  await("the edit", function() return vim.bo.modified end)
  vim.cmd.write()
  await("the diagnostic to go", function() return not filterHint() end)
end

-- Neovim's own start-up must be over first.
vim.schedule(function()
  local ok, failure = pcall(takeQuickFix)
  if not ok then
    say(failure)
    vim.cmd("cquit")
  end
  vim.cmd("qall")
end)
