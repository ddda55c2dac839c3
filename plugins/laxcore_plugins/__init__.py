"""The plugins that come with laxcore. They import nothing of it but `laxcore.plugin`."""
