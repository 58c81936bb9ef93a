-- Named sources: loading, reloading and unloading them, and saving a knowledge base as one.
--
-- The store notes each source that is loaded, and who loaded it. A note belongs to the loader, so a
-- file that was only loaded by others goes when the last of them does.
local core = require "logic.core"
local encoding = require "logic.encoding"
local errors = require "logic.errors"
local files = require "logic.files"
local transactions = require "logic.transactions"

local sources = {}

local function notes_on(kb, name)
  return core.declarations(kb, "source", name)
end

local function remove(kb, name)
  local loaded = {}
  for _, note in ipairs(notes_on(kb)) do
    if note.source == name and note.name ~= name then
      loaded[#loaded + 1] = note.name
    end
  end
  core.unload(kb, name)
  for _, child in ipairs(loaded) do
    if #notes_on(kb, child) == 0 then
      remove(kb, child)
    end
  end
end

--- Removes what a source gave before, to make way for what it gives now.
---@param kb logic.KB
---@param name string
---@param loader? string the source whose (load ...) named it
function sources.replace(kb, name, loader)
  local notes, stands_alone = notes_on(kb, name), not loader
  for _, note in ipairs(notes) do
    stands_alone = stands_alone or note.source == name
    loader = note.source ~= loader and loader or nil
  end
  if #notes > 0 then
    remove(kb, name)
  end
  if stands_alone then
    core.note_source(kb, name, name)
  end
  if loader then
    core.note_source(kb, name, loader)
  end
end

--- The file that a (load ...) form names.
---@param kb logic.KB
---@param form logic.Form
---@param source? string the one that the form is in
---@param loader? logic.File
---@return logic.File
function sources.follow(kb, form, source, loader)
  local name = core.relations_of(kb, form.goal)[1]
  return files.follow(name, loader, { source = source, line = form.line })
end

--- Text from anywhere must not be able to read the host's files.
---@param form logic.Form
---@param source? string
function sources.refuse_load(form, source)
  local place = { source = source, line = form.line }
  errors.raise("usage", "(load ...) is followed only in a file: use kb:loadfile", place)
end

local function apply(kb, text, name, file)
  if name then
    sources.replace(kb, name, file and file.loader and file.loader.path)
  end
  local reader = core.reader(kb, encoding.decode(text, name))
  local form = core.read(kb, reader, name)
  while form and form.kind ~= "exit" do
    if form.error then
      error(form.error)
    elseif form.kind == "load" and not file then
      sources.refuse_load(form, name)
    elseif form.kind == "load" then
      local loaded = sources.follow(kb, form, name, file)
      apply(kb, loaded.text, loaded.path, loaded)
    end
    form = core.read(kb, reader, name)
  end
end

--- Applies a program's facts, tables and retractions, all or nothing.
---@param kb logic.KB
---@param text string
---@param name? string loading a name again replaces what it gave before
function sources.load(kb, text, name)
  errors.expect(text, "string", "the text to load")
  if name ~= nil then
    errors.expect(name, "string", "a source's name")
  end
  transactions.transaction(kb, function()
    apply(kb, text, name)
  end)
end

--- The same for a file, and for the files that it loads. Its name is its path.
---@param kb logic.KB
---@param path string
function sources.loadfile(kb, path)
  errors.expect(path, "string", "the path to load")
  transactions.transaction(kb, function()
    local file = files.read(path)
    apply(kb, file.text, file.path, file)
  end)
end

--- Removes what a source gave.
---@param kb logic.KB
---@param name string
function sources.unload(kb, name)
  errors.expect(name, "string", "a source's name")
  transactions.transaction(kb, function()
    remove(kb, #notes_on(kb, name) > 0 and name or files.normalise(name))
  end)
end

--- Writes `kb:dump()` to a file, which is replaced only once the new text is whole.
---@param kb logic.KB
---@param path string
function sources.save(kb, path)
  errors.expect(path, "string", "the path to save to")
  core.replace_file(path, core.methods.dump(kb))
end

return sources
