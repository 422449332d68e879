import django.utils.timezone
import labsite.models.search
import labsite.sorting
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('labsite', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='RefusedMail',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField(default=django.utils.timezone.now)),
                ('address', models.TextField()),
                ('subject', models.TextField()),
                ('cause', models.TextField()),
            ],
        ),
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
            name='accepted_findings',
            field=models.JSONField(blank=True, default=dict, verbose_name='Accepted on the status page'),
        ),
        migrations.AddField(
            model_name='laboratory',
            name='backup_copies',
            field=models.CharField(blank=True, max_length=300, verbose_name='Second folder for backups'),
        ),
        migrations.AddField(
            model_name='laboratory',
            name='kind_of_work',
            field=models.CharField(blank=True, choices=[('buildings', 'Buildings'), ('roads', 'Roads'), ('hydraulic', 'Hydraulic works')], default='', max_length=20, verbose_name='Kind of work'),
        ),
        migrations.AddField(
            model_name='laboratory',
            name='number_patterns',
            field=models.JSONField(blank=True, default=dict, verbose_name='Patterns of numbers'),
        ),
        migrations.AddField(
            model_name='laboratory',
            name='open_to_network',
            field=models.BooleanField(default=False, verbose_name="Open to the laboratory's network"),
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
        migrations.AlterField(
            model_name='searchterm',
            name='term',
            field=labsite.models.search.BytewiseText(max_length=40),
        ),
    ]
