import labsite.sorting
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('labsite', '0001_initial'),
    ]

    operations = [
        migrations.AlterModelOptions(
            name='client',
            options={'ordering': ['sort_key', 'pk'], 'verbose_name': 'Client'},
        ),
        migrations.AlterModelOptions(
            name='user',
            options={'ordering': ['sort_key', 'pk'], 'verbose_name': 'User'},
        ),
        migrations.AddField(
            model_name='client',
            name='sort_key',
            field=labsite.sorting.SortKey('name'),
        ),
        migrations.AddField(
            model_name='laboratory',
            name='self_approval',
            field=models.BooleanField(default=False, verbose_name='Where no second person is left, a supervisor may approve their own work, with a reason'),
        ),
        migrations.AddField(
            model_name='user',
            name='other_clients',
            field=models.ManyToManyField(blank=True, related_name='other_users', to='labsite.client', verbose_name='Other clients'),
        ),
        migrations.AddField(
            model_name='user',
            name='sort_key',
            field=labsite.sorting.SortKey('full_name'),
        ),
    ]
